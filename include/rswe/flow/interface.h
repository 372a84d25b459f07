#pragma once

/// @file
/// Declares the interface of flow plugins.

#include <rswe/base/field.h>
#include <rswe/base/plugin.h>

/// Holds the plugins that prescribe the water; see @ref flow_plugins.
namespace rswe::flow
{
  /**
   * A flow gives the water at any place and time: as initial state, boundary data, exact solution or a
   * sponge's target. A plugin overrides Field::value(), which threads call at once. The fields that other
   * members point to must live as long as the flow.
   */
  class Interface : public Plugin, public Field<State>
  {
  public:
    /// Tells #RSWE_REGISTER which Registry the plugin belongs in.
    using Family = Interface;

    /// Returns whether the flow gives a velocity. At a boundary that lets waves in, an elevation without one
    /// stands for an incoming wave.
    virtual bool has_velocity() const { return true; }

    /// Returns the source terms that make this flow solve the equations, or null if it needs none. The scheme
    /// adds those of the exact solution, or without one those of the initial state.
    virtual const Field<Source> *source() const { return nullptr; }

    /// Returns whether the elevation already answers to the air pressure, as that of a parent run does.
    virtual bool includes_inverse_barometer() const { return false; }

    /// Returns whether it already answers to the tidal potential, as a tide model's constants and a measured
    /// level do.
    virtual bool includes_tide() const { return includes_inverse_barometer(); }

    /**
     * Returns, for a flow without a velocity, the level in metres of the sea on which its wave comes in. Only
     * the elevation above this is a wave. Null means zero, except that all of a steady elevation is a mean
     * level.
     */
    virtual const Field<double> *mean_level() const { return nullptr; }

    /**
     * Returns whether its elevation is a lift of the ground too, as an earthquake's is. As an initial state
     * with flooding, it then moves the bed with the still water on it, so a coast that sinks floods and dry
     * land stays dry.
     */
    virtual bool moves_bed() const { return false; }

    /// Returns whether its elevation is all of the sea's motion, as a tide model's is. Taken for an incoming
    /// wave, it then gets a warning.
    virtual bool includes_outgoing_waves() const { return false; }

    /// Is called before the run with the first and the last time, in seconds, for which the flow will be
    /// asked. A flow whose data do not cover them throws an InputError.
    virtual void require_times(double /*start*/, double /*end*/) const {}

    /**
     * Returns, for a flow that moves_bed() during the run, increasing times in seconds. Between them its
     * elevation changes at a constant rate, and outside them it does not change. As an initial state, it goes
     * on lifting the water until the last.
     */
    virtual std::vector<double> times_of_motion() const { return {}; }

    /// Returns the buoyancy of its water in m/s^2, for the thermal model. Null stands for the gravity.
    virtual const Field<double> *buoyancy() const { return nullptr; }
  };
}
