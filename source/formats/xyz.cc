#include <rswe/base/text.h>
#include <rswe/formats/raster.h>
#include <rswe/formats/table.h>

#include <algorithm>

namespace rswe::formats
{
  namespace
  {
    constexpr std::uintmax_t largest_file = 1024 * TextFile::mebibyte;

    /// The distinct values, where those that differ only by the rounding of their last digits are one.
    std::vector<double> grid_lines(std::vector<double> values)
    {
      std::sort(values.begin(), values.end());
      double widest = 0;
      for (std::size_t n = 1; n < values.size(); ++n)
        widest = std::max(widest, values[n] - values[n - 1]);
      values.erase(std::unique(values.begin(), values.end(),
                               [&](const double a, const double b) { return b - a <= 1e-4 * widest; }),
                   values.end());
      return values;
    }

    /// Rows of x, y and z in any order that fill a grid, as GeoClaw's topotype 1 does.
    class Xyz : public Raster
    {
    public:
      Xyz(const std::string &file, const Origin &named_at)
      {
        path = file;
        Table table(file, named_at, largest_file);
        const std::size_t x = table.find("x|lon|longitude|easting").value_or(0),
                          y = table.find("y|lat|latitude|northing").value_or(1);
        const std::optional<std::size_t> named = table.find("z|elevation|depth|height");
        if (x == y || (table.columns().size() != 3 && !(named && table.columns().size() > 3)))
          throw InputError(table.origin(), "this is no known kind of grid",
                           "The formats are NetCDF, ESRI ASCII, GeoClaw's topotypes 1 to 3, GeoTIFF, and "
                           "three columns x, y, z.");
        const std::size_t z = named.value_or(3 - x - y);
        const double factor = table.factor(z, Quantity::length);

        std::array<std::vector<double>, 2> coordinates;
        std::vector<double> listed;
        while (table.next_row())
        {
          coordinates[0].push_back(table.number(x));
          coordinates[1].push_back(table.number(y));
          listed.push_back(factor * table.optional_number(z).value_or(NAN));
        }
        arrange(coordinates, listed);
      }

      std::vector<double> read(const Box &window, std::size_t /*slice*/) const override
      {
        std::vector<double> found;
        found.reserve(window.n_nodes());
        window.for_each([&](const int i, const int j) { found.push_back(values[j * axes[0].size() + i]); });
        return found;
      }

    private:
      void arrange(const std::array<std::vector<double>, 2> &coordinates, const std::vector<double> &listed)
      {
        axes = {grid_lines(coordinates[0]), grid_lines(coordinates[1])};
        // Programs leave out missing points, but a grid that is mostly holes is no grid.
        if (axes[0].size() < 2 || axes[1].size() < 2 || axes[0].size() * axes[1].size() > 2 * listed.size())
          throw InputError({path},
                           concat("the ", listed.size(),
                                  " points are scattered: they do not fill the grid of their ",
                                  axes[0].size(), " x and ", axes[1].size(), " y values"),
                           "Grid them first, for example with `gmt surface` or `gdal_grid`.");

        values.assign(axes[0].size() * axes[1].size(), NAN);
        for (std::size_t n = 0; n < listed.size(); ++n)
        {
          const auto line = [&](const int d) {
            return std::upper_bound(axes[d].begin(), axes[d].end(), coordinates[d][n]) - axes[d].begin() - 1;
          };
          double &value = values[line(1) * axes[0].size() + line(0)];
          if (!std::isnan(value) && value != listed[n])
            throw InputError(
              {path}, concat("the point (", coordinates[0][n], ", ", coordinates[1][n], ") has two values"),
              "Remove one.");
          value = listed[n];
        }
      }

      std::vector<double> values;
    };
  }

  std::unique_ptr<Raster> open_xyz(const std::string &path, const Origin &named_at)
  {
    return std::make_unique<Xyz>(path, named_at);
  }
}
