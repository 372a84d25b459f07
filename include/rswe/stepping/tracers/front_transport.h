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
      for (const Cell &cell : cells)
        visit(cell.node.i, cell.node.j);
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

    struct Cell
    {
      FrontBand::Node node;
      double area;
      /// At the start of the step.
      double first_depth = 0;
      double first_value = 0;
      /// @name In the present stage
      /// @{
      double value = 0;
      Exchange exchange = {};
      /// What a margin gains of the content in a second.
      double gain = 0;
      /// @}
    };

    void list_cells();
    /// It is null if the node is no cell.
    Cell *cell_at(const FrontBand::Node &node);
    /// Lets the volume @p out leave a cell in a second, or come in with the concentration @p beyond.
    void cross(Cell &cell, double out, double beyond) const;
    void sum_inner_faces(const Concentrations &c);
    void sum_outer_faces(const Concentrations &c, const TracerData &data, TracerLedger &ledger);
    double advance_front(const Cell &front, const FrontPass::Stage &stage, const TracerData &data,
                         TracerLedger &ledger) const;
    bool is_front(const Cell &cell) const { return &cell < cells.data() + n_fronts; }

    const Tracer &tracer;
    state::PatchState &water;
    const FrontPass &pass;
    const FrontBand &band;
    /// Whether anything but faces changes the content.
    bool is_forced;

    /// The fronts and then the margins, each by their places in the band.
    std::vector<Cell> cells;
    std::ptrdiff_t n_fronts = 0;
  };
}
