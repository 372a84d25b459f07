#pragma once

/// @file
/// Describes how smoothly a field depends on time.

#include <cmath>
#include <vector>

namespace rswe
{
  /// Describes how a field depends on time between two of its kinks. By default it never changes.
  struct Smoothness
  {
    /// Lists the ways in which a field can change, from the simplest to the most general.
    enum class Shape
    {
      /// The field does not change.
      constant,
      /// The field changes at a constant rate at each place.
      linear,
      /// The field changes smoothly, and no faster than Smoothness::rate allows.
      curved
    };

    /// Gives the time of the kink before, in seconds. From here to #end the field has values at all times,
    /// even beyond the run, and no kink or jump.
    double begin = -HUGE_VAL;
    /// Gives the time of the kink after, in seconds.
    double end = HUGE_VAL;
    /// Says how the field changes between the two kinks.
    Shape shape = Shape::constant;
    /// A curved field changes no faster than sin(rate t) does. The unit is radians a second.
    double rate = 0;

    /// Promises nothing, so that the field is evaluated at every stage.
    static Smoothness unknown() { return {HUGE_VAL, -HUGE_VAL, Shape::curved}; }

    /// Describes waves whose highest frequency is @p rate, in radians a second.
    static Smoothness of_waves(const double rate) { return {-HUGE_VAL, HUGE_VAL, Shape::curved, rate}; }

    /// Describes, around @p time, a ramp that rises as half a cosine does from @p start for @p duration.
    static Smoothness of_ramp(double time, double start, double duration);

    /// Describes, around @p time, values at ascending @p times that are joined by straight lines and held
    /// beyond them.
    static Smoothness of_series(double time, const std::vector<double> &times);

    /// Returns whether @p time lies strictly between the two kinks.
    bool holds_at(const double time) const { return begin < time && time < end; }
  };

  /// @name Sums and products of fields
  /// @{

  /// Describes the sum of two fields, over the times at which both descriptions hold.
  Smoothness operator+(const Smoothness &a, const Smoothness &b);

  /// Describes the product of two fields, in which their frequencies add up.
  Smoothness operator*(const Smoothness &a, const Smoothness &b);
  /// @}
}
