#pragma once

#include <rswe/boundary/trace.h>
#include <rswe/grid/edge.h>

namespace rswe::stepping
{
  /// The sea outside a boundary, at the nodes of one edge: the flow that the user gave,
  /// and what that implies.
  class BoundaryData
  {
  public:
    BoundaryData(const Problem &problem, const grid::Edge &edge);

    /// Without flooding it throws if the water outside has no depth. For one thread at a time. In the thermal
    /// model, the gravity of a trace is the buoyancy of that water.
    const std::vector<boundary::Trace<double>> &at(double time) const;

  private:
    void evaluate(double time) const;

    const Context &context;
    const Boundary &boundary;
    const std::vector<grid::EdgeNode> &nodes;

    bool is_steady = true;
    bool is_incoming_wave = false;
    /// @name Null where they are not needed
    /// @{
    std::unique_ptr<Sampler<State>> flow;
    std::unique_ptr<Sampler<double>> mean_level;
    std::unique_ptr<Sampler<double>> equilibrium_level;
    std::unique_ptr<Sampler<double>> buoyancy;
    /// @}

    mutable std::vector<boundary::Trace<double>> traces;
    mutable double time_of_traces = NAN;
  };
}
