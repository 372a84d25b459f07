#include <rswe/stepping/fronts/front_pass.h>

namespace rswe::stepping
{
  FrontPass::FrontPass(state::PatchState &state, const PatchTerms &terms, const FrontMarks &marks,
                       const kernel::PatchView &view, const double wind_fade_depth, const bool is_curved)
    : withheld(1, FrontMarks::padded(state.patch), state.patch.precision()),
      state(state),
      view(view),
      functions(
        kernel::front_functions(state.patch.problem.settings.instruction_set, state.patch.precision())),
      own_band(state.patch, constants_of_band(marks, wind_fade_depth, is_curved),
               view.source || view.potential),
      outer(state, terms, marks)
  {
  }

  kernel::BandView FrontPass::constants_of_band(const FrontMarks &marks, const double wind_fade_depth,
                                                const bool is_curved)
  {
    kernel::BandView constants;
    constants.roles = marks.roles.view();
    constants.duals = state.patch.duals.view();
    constants.state = state.array(state::Array::swept);
    constants.withheld = withheld.view();
    constants.from_fronts = state.from_fronts.view();
    constants.dry_depth = state.dry_depth;
    constants.wind_fade_depth = wind_fade_depth;
    constants.is_curved = is_curved;
    for (const auto &forcing : state.patch.problem.forcings)
      if (forcing->parts().source && forcing->parts().damping)
        constants.faces_take_accelerations = false;
    return constants;
  }

  void FrontPass::rebuild(const FrontMarks::Twins &roles_of_twins)
  {
    functions.close_band(view, own_band.view());
    own_band.rebuild(outer.rebuild(roles_of_twins));
    functions.open_band(view, own_band.view());
    outer.join(own_band);
    for (const OuterFaces::Face &face : outer.list())
      if (face.beyond == OuterFaces::Beyond::twin)
        state.mask.part_from_twin(face.side, face.cell.i, face.cell.j);
  }

  void FrontPass::find_fluxes(const Stage &stage, const kernel::SideLines<Real> &lines)
  {
    if (own_band.is_empty())
      return;
    outer.find_fluxes(stage.time, lines, own_band.view());
    functions.find_fluxes(view, own_band.view(), stage);
  }

  state::Budget FrontPass::apply(const Stage &stage, const OuterFaces::Withheld &by_twins)
  {
    energy_gain = stage.starts_step ? 0 : energy_gain;
    state::Budget rates;
    if (own_band.is_empty())
      return rates;

    limit(by_twins);
    outer.hand_over(own_band.view(), rates);
    const kernel::FrontTotals totals = functions.advance(view, own_band.view(), stage);
    rates.volume_forcing += totals.volume_forcing;
    rates.energy_forcing += totals.energy_forcing;
    energy_gain += totals.energy_gain;

    // What the cells gain beyond forcing and boundaries is the fronts' doing. The caller adds `energy_gain`.
    rates.energy_fronts += totals.energy_of_margins - rates.energy_forcing - rates.energy_boundary;
    return rates;
  }

  double FrontPass::outflow(const int i, const int j, const int side) const
  {
    const FrontBand::Node cell = own_band.node(i, j);
    if (cell.place == 0 || own_band.kind(cell) == 0)
      return 0;
    double sum = own_band.outflow(cell, side) + own_band.outflow_by_pairs(cell, side);
    for (const OuterFaces::Face &face : outer.list())
      if (face.cell.place == cell.place && face.side == side)
        sum += face.flux.mass;
    return sum;
  }
}
