#pragma once

#include <rswe/boundary/trace.h>
#include <rswe/grid/edge.h>
#include <rswe/stepping/interpolated_samples.h>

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

    /// As PatchTerms::set_step().
    void set_step(double length);

  private:
    void evaluate(double time) const;

    const Context &context;
    Precision precision;
    const Boundary &boundary;
    const std::vector<grid::EdgeNode> &nodes;

    bool is_steady = true;
    bool is_incoming_wave = false;
    double step = 0;
    /// Null if nothing is added to the level of the data.
    std::unique_ptr<const Field<double>> equilibrium;
    /// @name They follow no field where they are not needed
    /// @{
    mutable InterpolatedSamples<State> flow;
    mutable InterpolatedSamples<double> mean_level;
    mutable InterpolatedSamples<double> equilibrium_level;
    mutable InterpolatedSamples<double> buoyancy;
    /// @}

    mutable std::vector<boundary::Trace<double>> traces;
    mutable double time_of_traces = NAN;
  };
}
