#pragma once

/// @file
/// Provides the number type with which the physics is differentiated.

#include <Sacado_Fad_SFad.hpp>

namespace rswe
{
  /// Is a number with one derivative. Running the physics on it gives the exact linearisation.
  using Dual = Sacado::Fad::SFad<double, 1>;

  /// Returns the number that has this @p value and this @p derivative.
  inline Dual make_dual(const double value, const double derivative)
  {
    Dual dual(value);
    dual.fastAccessDx(0) = derivative;
    return dual;
  }

  /// Returns @p number itself, so that a template can treat both number types alike.
  inline double value_of(const double number)
  {
    return number;
  }

  /// Returns the value of @p number without its derivative.
  inline double value_of(const Dual &number)
  {
    return number.val();
  }
}
