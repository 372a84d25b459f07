#include <rswe/forcing/drag.h>
#include <rswe/forcing/inflow.h>
#include <rswe/stepping/patch_forcing.h>

#include <algorithm>

namespace rswe::stepping
{
  PatchForcing::PatchForcing(const grid::Patch &patch) : patch(patch)
  {
    const Problem &problem = patch.problem;
    if (problem.forcings.empty() && problem.flow_source == nullptr)
      return;
    const std::vector<mesh::NodeGeometry> nodes = patch.sample_geometry(patch.outer);

    const auto add_terms = [&](const bool are_steady)
    {
      if (problem.flow_source != nullptr && problem.flow_source->is_steady() == are_steady)
        add_term(*problem.flow_source, nodes);
      for (const auto &forcing : problem.forcings)
        if (forcing->is_steady() == are_steady)
          add_term(*forcing, nodes);
    };
    add_terms(true);
    for (const Member array : members)
      (steady.*array).assign(this->*array);
    add_terms(false);
    if (is_steady())
      steady = {};
    set_up_damping(nodes);
  }

  void PatchForcing::add_term(const Field<Source> &field, const std::vector<mesh::NodeGeometry> &nodes)
  {
    ForcingTerm term(patch, field, nodes);
    if (term.nodes().empty())
      return;
    if (term.adds_to(&ForcingArrays::source) && !source)
      source = NodeArray<Real>(source::count, patch.outer, patch.precision());
    if (term.adds_to(&ForcingArrays::potential) && !potential)
      potential = NodeArray<Real>(1, patch.outer, patch.precision());
    if (term.adds_to(&ForcingArrays::pull) && !pull)
      pull = NodeArray<Real>(pull::count, patch.inner, patch.precision());
    list_pouring(term, field);
    term.add(patch.problem.first_time, {}, *this);
    if (field.is_steady())
      return;
    if (patch.problem.has_flooding() && dynamic_cast<const forcing::Inflow *>(&field) != nullptr)
      for (const auto &[i, j] : term.nodes())
        if (patch.inner.contains(i, j))
          under_inflows.push_back({i, j});
    unsteady_terms.push_back(std::move(term));
  }

  void PatchForcing::list_pouring(ForcingTerm &term, const Field<Source> &field)
  {
    const Problem &problem = patch.problem;
    for (const Tracer &tracer : problem.tracers)
      for (const auto &[forcing, values] : tracer.of_forcings)
        if (problem.forcings[forcing].get() == &field && term.has_mass())
        {
          pourings.push_back({forcing, term.nodes(), std::vector<double>(term.nodes().size())});
          return term.report_mass_to(pourings.back().rises.data());
        }
  }

  void PatchForcing::restore(const Member array)
  {
    if (steady.*array)
      (this->*array).assign(steady.*array);
    else
      (this->*array).clear();
  }

  void PatchForcing::update(const double time, const NodeView<const std::uint8_t> &roles)
  {
    for (ForcingTerm &term : unsteady_terms)
      term.prepare(time, step);

    // A term that is blended, and has an array to itself, writes over its earlier values. That saves a pass.
    std::array<const ForcingArrays *, members.size()> bases = {};
    for (std::size_t a = 0; a < members.size(); ++a)
    {
      const auto adds = [&](const ForcingTerm &term) { return term.adds_to(members[a]); };
      const auto first = std::find_if(unsteady_terms.begin(), unsteady_terms.end(), adds);
      if (first == unsteady_terms.end())
        continue;
      const bool writes_over = first->is_blended() && std::none_of(first + 1, unsteady_terms.end(), adds);
      bases[a] = writes_over ? &steady : this;
      if (!writes_over)
        restore(members[a]);
    }

    for (const ForcingTerm &term : unsteady_terms)
      if (!term.is_blended())
        term.add(time, roles, *this);
      else
        for (std::size_t a = 0; a < members.size(); ++a)
          if (term.adds_to(members[a]))
            term.blend(members[a], *bases[a], *this);
  }

  void PatchForcing::update_water(const double time, const NodeView<const std::uint8_t> &roles)
  {
    if (is_steady())
      return;
    for (const Member array : members)
      restore(array);
    for (const ForcingTerm &term : unsteady_terms)
      if (term.has_mass())
        term.add(time, roles, *this);
  }

  void PatchForcing::set_up_damping(const std::vector<mesh::NodeGeometry> &nodes)
  {
    std::vector<const forcing::Interface *> dampers;
    for (const auto &forcing : patch.problem.forcings)
      if (forcing->parts().damping)
        dampers.push_back(forcing.get());
    if (dampers.empty())
      return;

    std::vector<forcing::RoughnessMap::Cell> cells;
    patch.for_each_active(
      [&](const int i, const int j)
      {
        const auto &[coordinates, basis] = nodes[patch.outer.index(i, j)];
        cells.push_back({{coordinates, patch.rest_depth(i, j)}, {basis.e_q, basis.e_r}});
      });

    using Rates = std::array<double, damping::count>;
    std::vector<Rates> rates(patch.inner.n_nodes());
    for (const forcing::Interface *damper : dampers)
    {
      const auto *drag = dynamic_cast<const forcing::Drag *>(damper);
      const std::vector<forcing::Damping> means =
        drag != nullptr ? drag->dampings(cells) : std::vector<forcing::Damping>();
      std::size_t n = 0;
      patch.for_each_active(
        [&](const int i, const int j)
        {
          const auto [linear, quadratic, manning, relaxation] =
            drag != nullptr ? means[n] : damper->damping(cells[n].place);
          Rates &sum = rates[patch.inner.index(i, j)];
          sum = {sum[0] + linear, sum[1] + quadratic, sum[2] + manning, sum[3] + relaxation};
          ++n;
        });
    }

    std::optional<Rates> first;
    bool is_uniform = true;
    patch.for_each_active(
      [&](const int i, const int j)
      {
        const Rates &sum = rates[patch.inner.index(i, j)];
        first = first.value_or(sum);
        is_uniform = is_uniform && sum == *first;
        has_nonlinear_drag = has_nonlinear_drag || sum[damping::quadratic] + sum[damping::manning] > 0;
        has_manning_drag = has_manning_drag || sum[damping::manning] > 0;
        largest_relaxation = std::max(largest_relaxation, sum[damping::relaxation]);
      });
    if (is_uniform && first == Rates())
      return;

    // Uniform rates are the common case. All rows then share one, which stays in the cache.
    const Box stored = {{0, 0}, {patch.inner.size[0], is_uniform ? 1 : patch.inner.size[1]}};
    damping_rates = NodeArray<Real>(damping::count, stored, patch.precision());
    for (int c = 0; c < damping::count; ++c)
      stored.for_each([&](const int i, const int j)
                      { damping_rates.set(c, i, j, (is_uniform ? *first : rates[stored.index(i, j)])[c]); });
    damping = is_uniform ? damping_rates.view().repeating_row(0) : damping_rates.view();
  }
}
