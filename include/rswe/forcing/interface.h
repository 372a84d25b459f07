#pragma once

/// @file
/// Declares the interface of forcing plugins.

#include <rswe/base/field.h>
#include <rswe/base/plugin.h>

/// Holds the plugins that drive or damp the water; see @ref forcing_plugins.
namespace rswe::forcing
{
  /**
   * Describes what slows the water at a place. With the whole depth h, u_t loses
   * (linear + quadratic |u|/h + manning |u|/h^(4/3) + relaxation) u.
   */
  struct Damping
  {
    /// Gives the rate of linear drag in 1/s.
    double linear = 0;
    /// Gives the coefficient of quadratic drag, which has no unit.
    double quadratic = 0;
    /// Gives g n^2 in m^(1/3), where n is Manning's coefficient.
    double manning = 0;
    /// Gives a rate in 1/s that acts on the elevation as well, and draws both to zero. To draw them to a
    /// target, add the rate times the target as a source.
    double relaxation = 0;
  };

  /// A forcing drives the water, damps it, or both. The effects of all forcings add up. Threads call it at
  /// once, and each rank asks for its own places, so it must not communicate.
  class Interface : public Plugin, public Field<Source>
  {
  public:
    /// Tells #RSWE_REGISTER which Registry the plugin belongs in.
    using Family = Interface;

    /// Lists the parts that a forcing has. The scheme spends nothing on the others.
    struct Parts
    {
      /// Says that value() gives a mass, an acceleration or a stress.
      bool source = false;
      /// Says that value() gives a potential.
      bool potential = false;
      /// Says that Interface::damping() gives rates.
      bool damping = false;
    };

    /// Returns the parts that this forcing has. The answer must not change once the parameters are read.
    virtual Parts parts() const = 0;

    /// Returns whether its potential is that of the tide. Any other is taken for air pressure.
    virtual bool is_tidal() const { return false; }

    /// Is called before the run with the first and the last time, in seconds, for which the forcing will be
    /// asked. A forcing whose data do not cover them throws an InputError.
    virtual void require_times(double /*start*/, double /*end*/) const {}

    /// Returns the source and the potential at a place and a time in seconds. By default there are none.
    Source value(const Place & /*place*/, double /*time*/) const override { return {}; }

    /// Returns the rates of damping at a place. They are taken before the run, and cannot change with time.
    virtual Damping damping(const Place & /*place*/) const { return {}; }

    /// Returns whether the forcing ever acts at a place. The source is never evaluated where it does not.
    virtual bool acts_at(const Place & /*place*/) const { return true; }

    /// Returns whether its source can put water on dry ground. With flooding, dry ground costs less if none
    /// can.
    virtual bool adds_water() const { return parts().source && !parts().damping; }
  };
}
