#pragma once

#include <Sacado_Fad_SFad.hpp>

namespace rswe
{
  /// A number with one derivative. Running the physics on it gives the exact linearisation.
  using Dual = Sacado::Fad::SFad<double, 1>;

  inline Dual make_dual(const double value, const double derivative)
  {
    Dual dual(value);
    dual.fastAccessDx(0) = derivative;
    return dual;
  }

  inline double value_of(const double number)
  {
    return number;
  }
  inline double value_of(const Dual &number)
  {
    return number.val();
  }
}
