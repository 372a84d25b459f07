#include <rswe/base/text.h>
#include <rswe/formats/raster.h>

#include <dlfcn.h>

namespace rswe::formats
{
  namespace
  {
    /// GDAL's C interface. It is loaded when a GeoTIFF is met, because its hundred libraries would slow every
    /// start.
    class Gdal
    {
    public:
      explicit Gdal(const Origin &named_at)
      {
        constexpr int oldest = 26, newest = 50;
        for (int version = newest; version >= oldest && library == nullptr; --version)
          library = dlopen(concat("libgdal.so.", version).c_str(), RTLD_LAZY | RTLD_LOCAL);
        if (library == nullptr)
          throw InputError(named_at, "reading GeoTIFF needs GDAL 3, which is not installed",
                           "Install it (on Debian, `gdal-bin`), or convert the file to NetCDF.");
        call<void>("GDALRegister_GTiff");
        call<void *>("CPLSetErrorHandler", dlsym(library, "CPLQuietErrorHandler"));
      }

      template <typename Result, typename... Arguments>
      Result call(const char *function, Arguments... arguments) const
      {
        return reinterpret_cast<Result (*)(Arguments...)>(dlsym(library, function))(arguments...);
      }

    private:
      void *library = nullptr;
    };

    class GeoTiff : public Raster
    {
    public:
      GeoTiff(const std::string &file, const Origin &named_at) : gdal(named_at)
      {
        constexpr int read_only = 0;
        path = file;
        dataset.reset(gdal.call<void *>("GDALOpen", file.c_str(), read_only),
                      [gdal = gdal](void *opened)
                      {
                        if (opened != nullptr)
                          gdal.call<void>("GDALClose", opened);
                      });
        if (!dataset)
          refuse_damaged();
        std::array<double, 6> transform = {};
        if (gdal.call<int>("GDALGetGeoTransform", dataset.get(), transform.data()) != 0 ||
            transform[2] != 0 || transform[4] != 0 || !(transform[1] > 0) || !(std::abs(transform[5]) > 0))
          throw InputError({path}, "the image has no coordinates, or is turned",
                           "Resample it to a north-up grid with `gdalwarp`.");
        if (gdal.call<int>("GDALGetRasterCount", dataset.get()) != 1)
          throw InputError(
            {path}, "the image does not have exactly one band",
            "Use a grid of elevations, not a picture of one. `gdal_translate -b` picks a band.");

        const std::array<int, 2> size = {gdal.call<int>("GDALGetRasterXSize", dataset.get()),
                                         gdal.call<int>("GDALGetRasterYSize", dataset.get())};
        if (std::min(size[0], size[1]) < 2 || std::max(size[0], size[1]) > longest_axis)
          throw InputError({path}, concat("the image has ", size[0], " x ", size[1], " points"),
                           concat("An axis may have from 2 to ", longest_axis, '.'));
        is_north_first = transform[5] < 0;
        for (int i = 0; i < size[0]; ++i)
          axes[0].push_back(transform[0] + (i + 0.5) * transform[1]);
        for (int j = 0; j < size[1]; ++j)
          axes[1].push_back(transform[3] + ((is_north_first ? size[1] - 1 - j : j) + 0.5) * transform[5]);

        band = gdal.call<void *>("GDALGetRasterBand", dataset.get(), 1);
        int is_set = 0;
        const auto mark = gdal.call<double>("GDALGetRasterNoDataValue", band, &is_set);
        missing = is_set != 0 ? mark : NAN;
        const double unit =
          to_si(gdal.call<const char *>("GDALGetRasterUnitType", band), Quantity::length).value_or(1);
        scale = unit * gdal.call<double>("GDALGetRasterScale", band, &is_set);
        offset = unit * gdal.call<double>("GDALGetRasterOffset", band, &is_set);
      }

      std::vector<double> read(const Box &window, std::size_t /*slice*/) const override
      {
        constexpr int reading = 0, doubles = 7;
        const auto [width, height] = window.size;
        const int top = is_north_first ? static_cast<int>(axes[1].size()) - window.end(1) : window.first[1];
        std::vector<double> stored(window.n_nodes()), values;
        if (const std::lock_guard lock(mutex);
            gdal.call<int>("GDALRasterIO", band, reading, window.first[0], top, width, height, stored.data(),
                           width, height, doubles, 0, 0) != 0)
          refuse_damaged();
        window.for_each(
          [&](const int i, const int j)
          {
            const double value =
              stored[window.index(i, is_north_first ? window.first[1] + window.end(1) - 1 - j : j)];
            values.push_back(static_cast<float>(value) == static_cast<float>(missing) || !std::isfinite(value)
                               ? NAN
                               : scale * value + offset);
          });
        return values;
      }

    private:
      [[noreturn]] void refuse_damaged() const
      {
        throw InputError({path},
                         "the file cannot be read (" +
                           excerpt(gdal.call<const char *>("CPLGetLastErrorMsg"), 200) + ")",
                         "It may be damaged or truncated: fetch it again.");
      }

      Gdal gdal;
      std::shared_ptr<void> dataset;
      void *band = nullptr;
      mutable std::mutex mutex;
      bool is_north_first = true;
      double missing = NAN;
      double scale = 1;
      double offset = 0;
    };
  }

  std::unique_ptr<Raster> open_geotiff(const std::string &path, const Origin &named_at)
  {
    return std::make_unique<GeoTiff>(path, named_at);
  }
}
