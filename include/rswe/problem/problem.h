#pragma once

#include <rswe/bathymetry/interface.h>
#include <rswe/equations/systems.h>
#include <rswe/flow/interface.h>
#include <rswe/forcing/interface.h>
#include <rswe/mesh/domain.h>
#include <rswe/problem/settings.h>
#include <rswe/problem/tracer.h>

namespace rswe::boundary
{
  class Interface;
}

namespace rswe
{
  /// A boundary condition with its data.
  struct Boundary
  {
    std::shared_ptr<const boundary::Interface> condition;
    std::shared_ptr<const flow::Interface> data;
    /// Whether the data's level is to fall where the potential is high.
    bool adds_inverse_barometer = true;
    bool may_be_ill_posed = false;
    /// Whether the user has said what the mean level of the data is, as a tide's constants do.
    bool states_mean_level = false;
    /// Whether this is the *rim* of a nested grid, whose data comes from its parent. Where the parent has no
    /// water, the data's elevation is NaN and the rim is a wall.
    bool is_rim = false;
    std::string type;
    Origin origin;

    /// Whether the data's elevation, above its mean level, stands for a wave that comes in.
    bool takes_incoming_wave() const;
  };

  /// All that a run on one grid needs to know. Plugins point into it, so it stays where it was made.
  struct Problem
  {
    Problem() = default;
    Problem(const Problem &) = delete;
    Problem &operator=(const Problem &) = delete;

    Context context;
    Settings settings;
    mesh::Domain domain;
    std::shared_ptr<const bathymetry::Interface> bathymetry;
    std::shared_ptr<const flow::Interface> initial_state;
    Origin initial_state_origin;
    /// It is null if the case has none.
    std::shared_ptr<const flow::Interface> exact_solution;
    std::map<unsigned int, Boundary> boundaries;
    std::vector<std::shared_ptr<const forcing::Interface>> forcings;
    /// Tracer n is component n of state::Array::carried.
    std::vector<Tracer> tracers;
    /// The source term of a manufactured flow, or null.
    const Field<Source> *flow_source = nullptr;

    /// The first time for which data and forcing are needed: the start, or that of the
    /// checkpoint to resume from.
    double first_time = 0;

    /// It is empty for the main grid.
    std::string grid_name;

    bool is_nested() const { return !grid_name.empty(); }
    bool is_linear() const { return context.model == Model::linear; }
    bool is_thermal() const { return context.model == Model::thermal; }
    bool has_flooding() const { return context.has_flooding; }
    Precision precision() const { return settings.precision; }
    /// Floats would lose the seconds of a late start, so their peaks count the time from the start.
    double origin_of_arrivals() const { return precision() == Precision::floats ? context.start_time : 0; }
    equations::Kind system() const;
    equations::Constants constants() const;
  };
}
