#pragma once

#include <rswe/output/folder.h>
#include <rswe/state/grid_state.h>

namespace rswe::inversion
{
  /**
   * A gauge's highest response to an uplift at each node. The adjoint run's elevation at a node is the
   * gauge's after a cubic metre of water has been lifted there, so this is the greatest magnitude of that.
   */
  class Sensitivity
  {
  public:
    /// The gauge follows the sea with this @p time_constant, which may be zero.
    Sensitivity(const state::GridState &state, double time_constant);

    /// Takes the state, which is @p scale times too small, at its present time.
    void observe(double scale);

    /// @name At an active node
    /// @{
    /// In metres for a cubic kilometre.
    double height(const state::PatchState &water, int i, int j) const;
    /// In seconds after the start.
    double delay(const state::PatchState &water, int i, int j) const;
    /// @}

    /// Collective. Writes both as a map in NetCDF.
    void write(output::Folder &folder, const std::string &name) const;

  private:
    enum : int
    {
      followed,
      greatest,
      time_of_greatest,
      n_components
    };

    const NodeArray<double> &of(const state::PatchState &water) const;

    const state::GridState &state;
    double time_constant;
    double last_time;
    std::vector<NodeArray<double>> patches;
  };
}
