#pragma once

#include <cmath>
#include <vector>

namespace rswe
{
  /// How a field depends on time between two of its kinks. By default it never changes.
  struct Smoothness
  {
    enum class Shape
    {
      constant,
      linear,
      curved
    };

    /// The field has values at all times between these, even beyond the run, and no kink or jump.
    double begin = -HUGE_VAL;
    double end = HUGE_VAL;
    Shape shape = Shape::constant;
    /// A curved field changes no faster than sin(rate t) does.
    double rate = 0;

    /// Promises nothing, so that the field is evaluated at every stage.
    static Smoothness unknown() { return {HUGE_VAL, -HUGE_VAL, Shape::curved}; }

    /// Of waves whose highest frequency is @p rate, in radians a second.
    static Smoothness of_waves(const double rate) { return {-HUGE_VAL, HUGE_VAL, Shape::curved, rate}; }

    /// Around @p time, of a ramp that rises as half a cosine does.
    static Smoothness of_ramp(double time, double start, double duration);

    /// Around @p time, of values at ascending @p times that are joined by straight lines and held beyond.
    static Smoothness of_series(double time, const std::vector<double> &times);

    bool holds_at(const double time) const { return begin < time && time < end; }
  };

  /// @name That of the sum and of the product of two fields
  /// @{
  Smoothness operator+(const Smoothness &a, const Smoothness &b);
  Smoothness operator*(const Smoothness &a, const Smoothness &b);
  /// @}
}
