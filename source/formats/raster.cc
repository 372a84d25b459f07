#include <rswe/base/text.h>
#include <rswe/base/text_file.h>
#include <rswe/formats/raster.h>

#include <iomanip>

namespace rswe::formats
{
  std::string Raster::describe_extent() const
  {
    return concat('`', path, "` covers x from ", axes[0].front(), " to ", axes[0].back(), " and y from ",
                  axes[1].front(), " to ", axes[1].back());
  }

  void Raster::require_times(const double start, const double end, const Origin &origin) const
  {
    if (times.empty())
      return;
    const double slack = 1e-9 * (times.back() - times.front());
    if (start < times.front() - slack || end > times.back() + slack)
      throw InputError(origin,
                       concat(std::setprecision(10), '`', path, "` covers the times from ", times.front(),
                              " to ", times.back(), ", and the run needs ", start, " to ", end),
                       "Change `Start time` or `End time`, check `Start date`, or use a longer record.");
  }

  std::unique_ptr<Raster> open_raster(const std::string &path, const Origin &named_at,
                                      const std::string &variable)
  {
    require_file(path, named_at);
    if (is_netcdf(path))
    {
      const auto file = std::make_shared<const NetcdfFile>(path, named_at);
      return open_netcdf_grid(file, choose_variable(*file, variable, {}, named_at), Quantity::length,
                              nullptr);
    }

    std::string start(4, ' ');
    std::ifstream(path, std::ios::binary).read(start.data(), 4);
    if ((starts_with(start, "II") && start[3] == 0 && start[1] != 0) ||
        (starts_with(start, "MM") && start[2] == 0))
      return open_geotiff(path, named_at);
    if (starts_with(start, "\x1f\x8b") || starts_with(start, "PK\x03"))
      throw InputError(named_at, "`" + path + "` is compressed", "Unpack it first.");
    std::unique_ptr<Raster> grid = open_ascii_grid(path, named_at);
    return grid ? std::move(grid) : open_xyz(path, named_at);
  }
}
