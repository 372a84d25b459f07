#pragma once

#include <rswe/stepping/fronts/front_pass.h>
#include <rswe/stepping/tracers/concentrations.h>
#include <rswe/stepping/tracers/tracer_data.h>

namespace rswe::stepping
{
  /**
   * A tracer in the finite volumes of one patch. A face carries the concentration of the side that its water
   * comes from. A front mixes in the water that it gains:
   *
   *   c' = c + sum of (depth gained) (its concentration - c) / h'
   *
   * That is a mean, so a film of any depth keeps its digits and stays within range.
   */
  class FrontTransport
  {
  public:
    FrontTransport(const Tracer &tracer, state::PatchState &water, const FrontPass &pass, bool is_forced);

    /// After FrontPass::apply(): updates the fronts, and lists the terms of the margins.
    void apply(const FrontPass::Stage &stage, const Concentrations &c, const TracerData &data,
               TracerLedger &ledger);

    /// After a step of the length @p dt: lets the tracer diffuse through the faces of the fronts.
    void diffuse(double dt, const Concentrations &c);

    /// Calls `visit(i, j)` for each front and margin.
    template <typename Visit>
    void for_each_cell(const Visit &visit) const
    {
      for (std::size_t n = 0; n < mesh.cells.size(); ++n)
        visit(mesh.nodes[n].i, mesh.nodes[n].j);
    }

  private:
    /// Volumes in a second.
    struct Intake
    {
      void add(const double flux, const double difference)
      {
        volume += flux;
        excess += flux * difference;
      }

      double volume = 0;
      /// The sum of each volume times its concentration less the front's.
      double excess = 0;
    };

    /// What the faces of a front bring and take, and what rivers and rain bring.
    struct Exchange
    {
      Intake by_faces;
      double outflow = 0;
      Intake by_forcing;
    };

    struct Start
    {
      double depth;
      double value;
    };

    void read_values(const Concentrations &c);
    int neighbor(int cell, int side) const;
    double outflow(int cell, int side) const;
    void sum_faces(const TracerData &data, TracerLedger &ledger);
    void add_margins(TracerLedger &ledger) const;
    double advance_front(int n, const FrontPass::Stage &stage, const TracerData &data,
                         TracerLedger &ledger) const;

    const Tracer &tracer;
    state::PatchState &water;
    const FrontPass &pass;
    const FrontMesh &mesh;
    /// Whether anything but faces changes the content.
    bool is_forced;

    /// @name These run parallel to the lists of the mesh
    /// @{
    std::vector<double> values;
    std::vector<Exchange> exchanges;
    std::vector<Start> starts;
    /// @}
  };
}
