#pragma once

#include <rswe/base/context.h>
#include <rswe/base/node_array.h>
#include <rswe/formats/netcdf.h>
#include <rswe/formats/units.h>

namespace rswe::formats
{
  /// Values on a rectilinear grid in a file, read a window at a time. Threads may share it.
  class Raster
  {
  public:
    /// The most points along an axis.
    static constexpr double longest_axis = 1e7;

    virtual ~Raster() = default;

    /// A window of one time slice in the order of Box::index(), with NaN for missing values. Indices follow
    /// `axes`.
    virtual std::vector<double> read(const Box &window, std::size_t slice) const = 0;

    std::string path;
    /// The x and y of the sample points, increasing, at least two of each.
    std::array<std::vector<double>, 2> axes;
    /// The model times of the slices. Empty if there is one, for all times.
    std::vector<double> times;
    /// Whether the file says that its values are depths.
    bool is_positive_down = false;
    /// Whether it says that x is a longitude.
    bool is_in_degrees = false;

    double spacing(const int d) const
    {
      return (axes[d].back() - axes[d].front()) / static_cast<double>(axes[d].size() - 1);
    }

    /// For messages.
    std::string describe_extent() const;

    /// Throws at @p origin unless the slices cover these times.
    void require_times(double start, double end, const Origin &origin) const;
  };

  /// A steady grid of lengths in any known format, which is told by the content. @p variable may be empty.
  std::unique_ptr<Raster> open_raster(const std::string &path, const Origin &named_at,
                                      const std::string &variable);

  /// @name The formats
  /// @{
  /// Null if the file has no header of ESRI's or GeoClaw's.
  std::unique_ptr<Raster> open_ascii_grid(const std::string &path, const Origin &named_at);
  std::unique_ptr<Raster> open_xyz(const std::string &path, const Origin &named_at);
  std::unique_ptr<Raster> open_geotiff(const std::string &path, const Origin &named_at);

  /// In SI. With a @p context the variable may depend on time.
  std::unique_ptr<Raster> open_netcdf_grid(const std::shared_ptr<const NetcdfFile> &file,
                                           const NetcdfFile::Variable &variable, Quantity quantity,
                                           const Context *context);
  /// @}

  /**
   * The variable on a grid that is called @p wanted. If that is empty, the first whose name or standard name
   * is among @p usual, or with no usual names the only one. Throws with the list of them.
   */
  const NetcdfFile::Variable &choose_variable(const NetcdfFile &file, const std::string &wanted,
                                              const std::vector<std::string> &usual, const Origin &asked_at);
}
