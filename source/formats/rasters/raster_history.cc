#include <rswe/formats/rasters/raster_history.h>

namespace rswe::formats
{
  RasterHistory::RasterHistory(const Raster &raster, const Context &context, const std::vector<Place> &places,
                               const Widths &widths, const Origin &origin)
    : view(raster, RasterPlacement(raster, context).has_longitudes()), widths(widths)
  {
    const RasterPlacement placement(raster, context);
    for (const Place &place : places)
    {
      const Vec2 at = placement.to_raster(coordinates.emplace_back(place.coordinates));
      if (!view.covers(at))
        throw InputError(origin, "the file does not cover " + context.surface.describe(place.coordinates),
                         raster.describe_extent() + ". Use a larger one, or a smaller mesh.");
      if (!placement.is_identity())
        on_raster.push_back(at);
    }
  }

  Smoothness RasterHistory::smoothness(const Raster &raster, const int width, const double time)
  {
    if (raster.times.size() < 2)
      return {};
    const Smoothness between = Smoothness::of_series(time, raster.times);
    if (between.shape == Smoothness::Shape::constant)
      return Smoothness::unknown();
    // A record that resolves its waves has at least six slices for each.
    return width <= 2 ? between : between + Smoothness::of_waves(1 / (between.end - between.begin));
  }

  LagrangeStencil RasterHistory::stencil_in_time(const double time) const
  {
    const std::vector<double> &times = view.raster.times;
    for (int width = widths.time;; width -= 2)
    {
      const LagrangeStencil stencil(times, time, width);
      double shortest = HUGE_VAL, longest = 0;
      for (int n = stencil.first + 1; n < stencil.first + stencil.width; ++n)
      {
        shortest = std::min(shortest, times[n] - times[n - 1]);
        longest = std::max(longest, times[n] - times[n - 1]);
      }
      if (constexpr double most_uneven = 3.5;
          !view.raster.is_joined || width <= 2 || longest <= most_uneven * shortest)
        return stencil;
    }
  }

  void RasterHistory::move_to(const double time)
  {
    const std::vector<double> &times = view.raster.times;
    in_time = times.empty() ? LagrangeStencil() : stencil_in_time(time);
    linear = times.empty() ? in_time : LagrangeStencil(times, time, 2);
    slices.erase(slices.begin(), slices.lower_bound(in_time.first - 1));
    for (int n = 0; n < in_time.width; ++n)
    {
      const auto [slice, is_new] = slices.try_emplace(in_time.first + n);
      if (is_new)
        slice->second = interpolate_slice(slice->first);
      current[n] = slice->second.data();
    }
  }

  double RasterHistory::between_nearest_slices(const std::size_t place) const
  {
    // A time on a slice, up to rounding, does not need the hole beside it.
    double sum = 0;
    for (int n = 0; n < linear.width; ++n)
      if (std::abs(linear.weights[n]) > 1e-7)
        sum += linear.weights[n] * current[linear.first - in_time.first + n][place];
    return sum;
  }

  std::vector<double> RasterHistory::interpolate_slice(const std::size_t slice)
  {
    view.move_to_slice(slice);
    const std::vector<Vec2> &places = on_raster.empty() ? coordinates : on_raster;
    std::vector<double> values(coordinates.size(), NAN);
    for (std::size_t p = 0; p < values.size(); ++p)
    {
      for (int width = widths.space; width >= 2 && std::isnan(values[p]); width -= 2)
        values[p] = view.interpolate(view.stencil(places[p], width));
      if (std::isnan(values[p]))
        values[p] = view.nearest(places[p], reach_into_holes);
    }
    view.move_to_slice(slice);
    return values;
  }
}
