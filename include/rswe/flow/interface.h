#pragma once

#include <rswe/base/field.h>
#include <rswe/base/plugin.h>

namespace rswe::flow
{
  /// A flow gives the water at any place and time: as initial state, boundary data, exact solution or target.
  class Interface : public Plugin, public Field<State>
  {
  public:
    using Family = Interface;

    /// At a boundary that lets waves in, an elevation without a velocity stands for an incoming wave.
    virtual bool has_velocity() const { return true; }

    /// The source terms that make this flow solve the equations, if it needs any.
    virtual const Field<Source> *source() const { return nullptr; }

    /// Whether the elevation already answers to the air pressure, as that of a parent run does.
    virtual bool includes_inverse_barometer() const { return false; }

    /// Whether it already answers to the tidal potential, as a tide model's constants
    /// and a measured level do.
    virtual bool includes_tide() const { return includes_inverse_barometer(); }

    /**
     * For a flow without a velocity: the level of the sea on which its wave comes in. Only the elevation
     * above this is a wave. Null means zero, except that all of a steady elevation is a mean level.
     */
    virtual const Field<double> *mean_level() const { return nullptr; }

    /**
     * Whether its elevation is a lift of the ground too, as an earthquake's is. As an initial state
     * with flooding, it then moves the bed with the still water on it, so a coast that sinks floods
     * and dry land stays dry.
     */
    virtual bool moves_bed() const { return false; }

    /// Whether its elevation is all of the sea's motion, as a tide model's is. Taken for an incoming wave, it
    /// then gets a warning.
    virtual bool includes_outgoing_waves() const { return false; }

    /// Called before the run when the flow will be asked for all times from @p start to @p end.
    virtual void require_times(double /*start*/, double /*end*/) const {}

    /**
     * For a flow that moves_bed() during the run: increasing times, between which its elevation changes at a
     * constant rate, and outside which it does not change. As an initial state, it goes on lifting the water
     * until the last.
     */
    virtual std::vector<double> times_of_motion() const { return {}; }

    /// For the thermal model: the buoyancy of its water in m/s^2. Null stands for the gravity.
    virtual const Field<double> *buoyancy() const { return nullptr; }
  };
}
