#include <rswe/base/text.h>
#include <rswe/equations/thermal.h>
#include <rswe/state/patch_state.h>

namespace rswe::state
{
  PatchState::PatchState(const grid::Patch &patch, const std::vector<Variable> &variables,
                         const double dry_depth)
    : patch(patch), dry_depth(dry_depth), mask(patch)
  {
    for (const Array which : {Array::swept, Array::carried})
      if (const int count = n_components(which, variables); count > 0)
        storage(which) = NodeArray<Real>(count, patch.outer, patch.precision());
    set_initial_state();
    if (!patch.problem.has_flooding())
      return;
    dissipation = NodeArray<float>(n_dissipation_coefficients, patch.outer, patch.precision());
    from_fronts = NodeArray<Real>(unknown::count, patch.inner, patch.precision());
  }

  void PatchState::cover(const int i, const int j, const double share, const bool hides)
  {
    if (!coverage)
      coverage = NodeArray<double>(2, patch.inner);
    // A share that is whole up to the round-off of locating a node is whole.
    coverage(0, i, j) += std::round(1e6 * share) / 1e6;
    coverage(1, i, j) += hides ? 1 : 0;
  }

  double PatchState::contrast(const int i, const int j) const
  {
    if (!patch.problem.is_thermal())
      return 0;
    return equations::Thermal::contrast(array(Array::swept)(thermal_unknown::content, i, j),
                                        flow_depth(i, j));
  }

  double PatchState::buoyancy(const int i, const int j) const
  {
    return equations::Thermal::buoyancy(contrast(i, j), patch.problem.context.gravity);
  }

  void PatchState::set_buoyancy(const int i, const int j, const double buoyancy)
  {
    array(Array::swept)
      .set(thermal_unknown::content, i, j,
           flow_depth(i, j) *
             equations::Thermal::contrast_of_buoyancy(buoyancy, patch.problem.context.gravity));
  }

  void PatchState::empty(const int i, const int j)
  {
    const NodeView<Real> swept = array(Array::swept);
    swept.set(unknown::eta, i, j, 0 - patch.rest_depth(i, j));
    swept.set(unknown::u_q, i, j, 0);
    swept.set(unknown::u_r, i, j, 0);
  }

  std::vector<State> PatchState::initial_values(const std::vector<mesh::NodeGeometry> &nodes) const
  {
    std::vector<Place> places;
    std::vector<State> values;
    patch.outer.for_each(
      [&](const int i, const int j)
      {
        if (patch.is_land(i, j))
          return;
        places.push_back({nodes[patch.outer.index(i, j)].coordinates, patch.rest_depth(i, j)});
        // An earthquake has moved the bed by as much as the surface, so what was dry still is.
        values.push_back({patch.uplift ? patch.uplift(0, i, j) : 0, {}});
      });
    if (!patch.uplift)
      patch.problem.initial_state->sampler(places)->evaluate(patch.problem.context.start_time, 0,
                                                             values.size(), values.data());
    return values;
  }

  void PatchState::set_initial_state()
  {
    const Problem &problem = patch.problem;
    const std::vector<mesh::NodeGeometry> nodes = patch.sample_geometry(patch.outer);
    const std::vector<State> values = initial_values(nodes);

    const NodeView<Real> swept = array(Array::swept);
    auto value = values.begin();
    patch.outer.for_each(
      [&](const int i, const int j)
      {
        if (patch.is_land(i, j))
          return;
        // Adding zero turns -0 into +0, after which the sign of a zero cannot come to depend on the cut.
        const mesh::NodeGeometry &node = nodes[patch.outer.index(i, j)];
        const Vec2 u = node.basis.covariant(value->velocity);
        swept.set(unknown::eta, i, j, value->elevation + 0.);
        swept.set(unknown::u_q, i, j, u.x + 0.);
        swept.set(unknown::u_r, i, j, u.y + 0.);
        if (problem.has_flooding() && flow_depth(i, j) <= dry_depth)
          empty(i, j);
        else if (!(flow_depth(i, j) > 0) || !std::isfinite(value->elevation + u.x + u.y))
          throw InputError(problem.initial_state_origin,
                           concat("the initial elevation is ", value->elevation, " at ",
                                  problem.domain.surface.describe(node.coordinates), ", where the water is ",
                                  patch.rest_depth(i, j), " deep"),
                           "The state must be finite, and nothing may be dry. The elevation is measured up "
                           "from the level at rest; raise it, raise Bathymetry/Minimum depth, or set "
                           "`Equations/Flooding = true`.");
        ++value;
      });
    if (problem.is_thermal() && problem.initial_state->buoyancy() != nullptr)
      set_initial_buoyancy(nodes);
  }

  void PatchState::set_initial_buoyancy(const std::vector<mesh::NodeGeometry> &nodes)
  {
    const Problem &problem = patch.problem;
    std::vector<Place> places;
    std::vector<std::array<int, 2>> indices;
    patch.outer.for_each(
      [&](const int i, const int j)
      {
        if (patch.is_land(i, j))
          return;
        places.push_back({nodes[patch.outer.index(i, j)].coordinates, patch.rest_depth(i, j)});
        indices.push_back({i, j});
      });
    std::vector<double> values(places.size());
    problem.initial_state->buoyancy()->sampler(places)->evaluate(problem.context.start_time, 0, values.size(),
                                                                 values.data());
    for (std::size_t n = 0; n < values.size(); ++n)
    {
      if (!(values[n] > 0) || !std::isfinite(values[n]))
        throw InputError(problem.initial_state_origin,
                         concat("the initial buoyancy is ", values[n], " at ",
                                problem.domain.surface.describe(places[n].coordinates)),
                         "It takes the place of the gravity, in m/s^2, and must be positive everywhere.");
      set_buoyancy(indices[n][0], indices[n][1], values[n]);
    }
  }

  void PatchState::start_peaks()
  {
    // The sweeps keep a view of the array, so it stays where it is when the peaks start again.
    const int count = patch.problem.has_flooding() ? int(flood_peak::count) : peak::count;
    NodeArray<Real> &peaks = storage(Array::peaks);
    if (!peaks)
      peaks = NodeArray<Real>(count, patch.inner, patch.precision());
    patch.inner.for_each(
      [&](const int i, const int j)
      {
        for (int c = 0; c < count; ++c)
          peaks.set(c, i, j, 0);
        peaks.set(peak::elevation, i, j, patch.is_land(i, j) ? 0 : -HUGE_VAL);
        peaks.set(peak::arrival, i, j, HUGE_VAL);
        peaks.set(peak::initial_elevation, i, j, elevation(i, j));
      });
  }

  equations::Pair<double> PatchState::wave_rates(const int i, const int j) const
  {
    const equations::Geometry<double> node = patch.node(i, j);
    const equations::Constants constants = patch.problem.constants();
    const equations::Pair<double> carrier =
      equations::with_system(patch.problem.system(), [&](const auto system)
                             { return system.carrier(unknowns(i, j), node, constants); });
    return equations::wave_rates(carrier, buoyancy(i, j) * flow_depth(i, j), node);
  }
}
