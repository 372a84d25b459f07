#pragma once

#include <rswe/base/smooth_in_time.h>
#include <rswe/stepping/time_piece.h>

namespace rswe::stepping
{
  /**
   * The values of a field at the few places of an edge, from stage to stage. Where the field is smooth they
   * are interpolated in time. Memory is no concern here, so there are knots enough for twelve digits.
   */
  template <typename Value>
  class InterpolatedSamples
  {
  public:
    /// Zeros at so many places.
    explicit InterpolatedSamples(const std::size_t count) : values(count) {}

    /// From now on the values are those of the @p sampled field, which must outlive this.
    void follow(const Field<Value> &sampled, const std::vector<Place> &places);

    /// Whether it follows a field.
    explicit operator bool() const { return field != nullptr; }

    /// In a @p step of that length. With zero the field itself is evaluated.
    const std::vector<Value> &at(double time, double step);

  private:
    void evaluate_knots();

    const Field<Value> *field = nullptr;
    std::unique_ptr<Sampler<Value>> sampler;
    Smoothness smoothness = Smoothness::unknown();
    TimePiece piece;
    /// The values at each knot of the `piece` in turn. The later ones are less those at the first, which
    /// keeps a constant to the last bit.
    std::vector<double> knots;
    /// The `values` as one row of numbers, which the compiler can vectorise.
    std::vector<double> numbers;
    std::vector<Value> values;
  };
}
