#include <rswe/stepping/interpolated_samples.h>

#include <cstring>

namespace rswe::stepping
{
  namespace
  {
    /// The knots are known to the compiler, which then keeps each sum in a register.
    template <int n_knots>
    void interpolate_numbers(const double *knots, const std::array<double, LagrangeStencil::widest> weights,
                             const std::size_t count, double *sums)
    {
#pragma omp simd
      for (std::size_t n = 0; n < count; ++n)
      {
        double sum = knots[n];
#pragma GCC unroll 8
        for (int k = 1; k < n_knots; ++k)
          sum += weights[k] * knots[k * count + n];
        sums[n] = sum;
      }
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
    static_assert(std::is_trivially_copyable_v<Value> && sizeof(Value) % sizeof(double) == 0);
    const std::size_t count = values.size() * sizeof(Value) / sizeof(double);
    numbers.resize(count);
    knots.resize(piece.n_knots * count);
    for (int k = 0; k < piece.n_knots; ++k)
    {
      sampler->evaluate(piece.knot(k), 0, values.size(), values.data());
      std::memcpy(&knots[k * count], values.data(), count * sizeof(double));
      for (std::size_t n = 0; n < count && k > 0; ++n)
        knots[k * count + n] -= knots[n];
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
    const auto interpolate = piece.n_knots == 1   ? interpolate_numbers<1>
                             : piece.n_knots == 2 ? interpolate_numbers<2>
                                                  : interpolate_numbers<LagrangeStencil::widest>;
    interpolate(knots.data(), piece.weights(time), numbers.size(), numbers.data());
    std::memcpy(static_cast<void *>(values.data()), numbers.data(), count * sizeof(Value));
    return values;
  }

  template class InterpolatedSamples<double>;
  template class InterpolatedSamples<State>;
}
