#pragma once

#include <rswe/base/error.h>
#include <rswe/base/field.h>

namespace rswe::forcing
{
  /// Marks a forcing that relaxes the water towards a flow, as a sponge does. The thermal model then relaxes
  /// the buoyancy too.
  class Relaxation
  {
  public:
    virtual ~Relaxation() = default;

    /// That of the flow. Null stands for the gravity.
    virtual const Field<double> *target_buoyancy() const = 0;

    /// Its section of the parameter file.
    virtual const Origin &origin() const = 0;
  };
}
