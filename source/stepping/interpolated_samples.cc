#include <rswe/stepping/interpolated_samples.h>

#include <algorithm>

namespace rswe::stepping
{
  namespace
  {
    void add_multiple(double &sum, const double factor, const double value)
    {
      sum += factor * value;
    }

    void add_multiple(State &sum, const double factor, const State &value)
    {
      sum = {sum.elevation + factor * value.elevation, sum.velocity + factor * value.velocity};
    }

    template <typename Value>
    void add_multiples(Value *sums, const double factor, const Value *values, const std::size_t count)
    {
#pragma omp simd
      for (std::size_t n = 0; n < count; ++n)
        add_multiple(sums[n], factor, values[n]);
    }
  }

  template <typename Value>
  void InterpolatedSamples<Value>::follow(const Field<Value> &sampled, const std::vector<Place> &places)
  {
    field = &sampled;
    sampler = sampled.sampler(places);
  }

  template <typename Value>
  void InterpolatedSamples<Value>::evaluate_knots()
  {
    const std::size_t count = values.size();
    knots.resize(piece.n_knots * count);
    for (int k = 0; k < piece.n_knots; ++k)
    {
      sampler->evaluate(piece.knot(k), 0, count, &knots[k * count]);
      if (k > 0)
        add_multiples(&knots[k * count], -1, knots.data(), count);
    }
  }

  template <typename Value>
  const std::vector<Value> &InterpolatedSamples<Value>::at(const double time, const double step)
  {
    if (field == nullptr)
      return values;
    if (!smoothness.holds_at(time))
      smoothness = smoothness_of(*field, time);
    const std::size_t count = values.size();
    const std::optional<TimePiece> wanted =
      TimePiece::around(time, step, smoothness, LagrangeStencil::widest);
    if (!wanted)
    {
      sampler->evaluate(time, 0, count, values.data());
      return values;
    }

    if (!(*wanted == piece))
    {
      piece = *wanted;
      evaluate_knots();
    }
    const auto weights = piece.weights(time);
    std::copy_n(knots.begin(), count, values.begin());
    for (int k = 1; k < piece.n_knots; ++k)
      add_multiples(values.data(), weights[k], &knots[k * count], count);
    return values;
  }

  template class InterpolatedSamples<double>;
  template class InterpolatedSamples<State>;
}
