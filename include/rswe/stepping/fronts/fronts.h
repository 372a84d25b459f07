#pragma once

#include <rswe/stepping/backup.h>
#include <rswe/stepping/fronts/front_pass.h>
#include <rswe/stepping/operator.h>
#include <rswe/stepping/time_method.h>

namespace rswe::stepping
{
  /**
   * Flooding on all patches of this rank. Between two steps it decides from the state which nodes are
   * fronts, and takes them out of the sweep. In each stage it updates them by finite volumes. All
   * members are collective.
   *
   * FrontMarks finds the fronts, FrontBand lists the chunks around them, and FrontPass takes their stages.
   */
  class Fronts
  {
  public:
    Fronts(state::GridState &state, std::vector<std::optional<PatchTerms>> &terms, Operator<Real> &sweeps);

    /// Takes a stage of the fronts and of the sweep. The method must be made of Euler steps.
    Operator<Real>::Result take_stage(const TimeMethod &method, const TimeMethod::Stage &stage, double dt,
                                      Operator<Real>::Rider *rider = nullptr);

    /// What the fronts of this rank have gained in the stages of the last step. It
    /// belongs to `energy_fronts`.
    double energy_gain() const;

    /// Looks at the state after a step from @p before. Without that, it looks at a state from outside.
    kernel::FloodSurvey survey(const Backup *before);

    /// Makes the fronts, the dissipation and the peaks follow the state that was surveyed last.
    void follow_state();

    /// @name Further fronts, which last until a step is accepted
    /// @{
    void add_drained_nodes();
    void add_fronts(const std::function<bool(const grid::Patch &, int i, int j)> &is_front);
    void clear_added_fronts();
    /// @}

    /// Finds the fluxes that an Euler step of the length @p delta would have, and does not take it.
    void look_at_fluxes(double delta);

    /// Of the fluxes that were found last. It is not collective.
    double outflow(const grid::Face &face) const
    {
      return patches[face.patch]->pass.outflow(face.i, face.j, face.side);
    }

    const FrontPass &pass(const std::size_t patch) const { return patches[patch]->pass; }

    /// How many fronts have water.
    double n_wet_fronts() const;

  private:
    struct OfPatch
    {
      OfPatch(state::PatchState &state, const PatchTerms &terms, const kernel::PatchView &view,
              const grid::Grid &grid, const bool is_curved)
        : marks(state.patch), pass(state, terms, marks, view, grid.wind_fade_depth, is_curved)
      {
      }

      FrontMarks marks;
      FrontPass pass;
      kernel::FloodSurvey survey;
    };

    kernel::FloodView view_of(std::size_t patch);
    void find_fluxes(const FrontPass::Stage &stage);
    void mark_rain(std::size_t patch);

    state::GridState &state;
    std::vector<std::optional<PatchTerms>> &terms;
    Operator<Real> &sweeps;
    const kernel::FrontFunctions &functions;
    bool has_rain;
    bool has_wind;

    std::vector<std::optional<OfPatch>> patches;
    std::vector<NodeView<std::uint8_t>> signs;
    std::vector<NodeView<std::uint8_t>> roles;
    std::vector<NodeView<Real>> withheld;
    grid::HaloExchange<std::uint8_t> sign_exchange;
    grid::HaloExchange<std::uint8_t> role_exchange;
    grid::HaloExchange<Real> withheld_exchange;
  };
}
