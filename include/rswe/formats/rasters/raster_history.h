#pragma once

#include <rswe/base/field.h>
#include <rswe/base/smoothness.h>
#include <rswe/formats/rasters/raster_view.h>

namespace rswe::formats
{
  /// A raster that changes in time, at a list of places. It reads slices as they are needed.
  /// For one thread at a time.
  class RasterHistory
  {
  public:
    /// How many samples the interpolation takes along each axis.
    struct Widths
    {
      int space;
      int time;
    };

    /// How many samples away the nearest value may be.
    static constexpr int reach_into_holes = 8;

    /**
     * Near missing values the interpolation narrows, and then takes the nearest value. Far from any it gives
     * NaN. Throws at @p origin for a place that the raster does not cover.
     */
    RasterHistory(const Raster &raster, const Context &context, const std::vector<Place> &places,
                  const Widths &widths, const Origin &origin);

    /// Of the values of a @p raster that are interpolated with this @p width in time.
    static Smoothness smoothness(const Raster &raster, int width, double time);

    /// Prepares for operator() at @p time.
    void move_to(double time);

    double operator()(const std::size_t place) const
    {
      double sum = 0;
      for (int n = 0; n < in_time.width; ++n)
        sum += in_time.weights[n] * current[n][place];
      return std::isnan(sum) ? between_nearest_slices(place) : sum;
    }

    const Vec2 &where(const std::size_t place) const { return coordinates[place]; }

  private:
    std::vector<double> interpolate_slice(std::size_t slice);
    double between_nearest_slices(std::size_t place) const;

    /// The widest stencil in time that does not reach over a gap, or over a sharp change of the step.
    LagrangeStencil stencil_in_time(double time) const;

    /// It takes places along the raster's axes.
    RasterView view;
    Widths widths;
    std::vector<Vec2> coordinates;
    /// Empty if they are the same as `coordinates`.
    std::vector<Vec2> on_raster;
    std::map<int, std::vector<double>> slices;
    LagrangeStencil in_time;
    /// The two slices of `in_time` on either side of the time.
    LagrangeStencil linear;
    std::array<const double *, LagrangeStencil::widest> current = {};
  };
}
