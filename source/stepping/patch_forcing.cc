#include <rswe/base/text.h>
#include <rswe/equations/thermal.h>
#include <rswe/forcing/drag.h>
#include <rswe/forcing/relaxation.h>
#include <rswe/forcing/river.h>
#include <rswe/kernel/fronts.h>
#include <rswe/stepping/patch_forcing.h>

#include <algorithm>

namespace rswe::stepping
{
  namespace
  {
    void restore(NodeArray<Real> &array, const NodeArray<Real> &saved)
    {
      if (saved)
        array.assign(saved);
      else
        array.clear();
    }
  }

  PatchForcing::PatchForcing(const grid::Patch &patch) : patch(patch)
  {
    const Problem &problem = patch.problem;
    if (problem.forcings.empty() && problem.flow_source == nullptr)
      return;
    const std::vector<mesh::NodeGeometry> nodes = patch.sample_geometry(patch.outer);

    for (const bool steady : {true, false})
    {
      if (problem.flow_source != nullptr && problem.flow_source->is_steady() == steady)
        add_term(*problem.flow_source, nullptr, nodes);
      for (const auto &forcing : problem.forcings)
        if (forcing->is_steady() == steady)
          add_term(*forcing, forcing.get(), nodes);
      if (steady)
      {
        steady_source.assign(source);
        steady_potential.assign(potential);
        steady_pull.assign(pull);
      }
    }
    if (unsteady_terms.empty())
      for (NodeArray<Real> *saved : {&steady_source, &steady_potential, &steady_pull})
        *saved = {};
    set_up_damping(nodes);
  }

  void PatchForcing::add_term(const Field<Source> &field, const forcing::Interface *forcing,
                              const std::vector<mesh::NodeGeometry> &nodes)
  {
    if (const auto *river = dynamic_cast<const forcing::River *>(forcing))
      return add_river(*river);
    Term term = {forcing != nullptr ? forcing->parts() : forcing::Interface::Parts{true}, nullptr, {}};
    if (!term.parts.source && !term.parts.potential)
      return;

    term.matters_on_dry_ground = forcing == nullptr || forcing->adds_water() || term.parts.damping;

    // The potential is differentiated, and the faces of fronts read sources, so the halo needs those too.
    std::vector<Place> places;
    (term.parts.potential || patch.problem.has_flooding() ? patch.outer : patch.inner)
      .for_each(
        [&](const int i, const int j)
        {
          const mesh::NodeGeometry &node = nodes[patch.outer.index(i, j)];
          const Place place = {node.coordinates, patch.rest_depth(i, j)};
          if (patch.is_land(i, j) || (forcing != nullptr && !forcing->acts_at(place)))
            return;
          places.push_back(place);
          term.targets.push_back({i, j, node.basis});
        });
    if (places.empty())
      return;
    term.sampler = field.sampler(places);
    if (const auto *sponge = dynamic_cast<const forcing::Relaxation *>(forcing);
        sponge != nullptr && patch.problem.is_thermal())
    {
      for (const Place &place : places)
        term.rates.push_back(forcing->damping(place).relaxation);
      if (sponge->target_buoyancy() != nullptr)
        term.buoyancy = sponge->target_buoyancy()->sampler(places);
    }
    adopt(std::move(term), field);
  }

  void PatchForcing::add_river(const forcing::River &river)
  {
    Term term = {river.parts(), nullptr, {}};
    std::vector<double> densities;
    for (const auto &[block, i, j, density] : river.mouth)
      if (block == patch.tile.block && patch.tile.box.contains(i, j))
      {
        term.targets.push_back({i - patch.tile.box.first[0], j - patch.tile.box.first[1], {}});
        densities.push_back(density);
      }
    if (densities.empty())
      return;
    term.sampler = river.sampler_of(std::move(densities));
    adopt(std::move(term), river);
  }

  void PatchForcing::adopt(Term term, const Field<Source> &field)
  {
    if (term.parts.source && !source)
      source = NodeArray<Real>(source::count, patch.outer, patch.precision());
    if (term.parts.potential && !potential)
      potential = NodeArray<Real>(1, patch.outer, patch.precision());
    if (!term.rates.empty() && !pull)
      pull = NodeArray<Real>(pull::count, patch.inner, patch.precision());
    list_pouring(term, field);
    accumulate(term, patch.problem.first_time, 0, term.targets.size());
    if (field.is_steady())
      return;
    if (patch.problem.has_flooding() && dynamic_cast<const forcing::Inflow *>(&field) != nullptr)
      for (const Target &target : term.targets)
        if (patch.inner.contains(target.i, target.j))
          under_inflows.push_back({target.i, target.j});
    unsteady_terms.push_back(std::move(term));
  }

  void PatchForcing::list_pouring(Term &term, const Field<Source> &field)
  {
    const Problem &problem = patch.problem;
    for (const Tracer &tracer : problem.tracers)
      for (const auto &[forcing, values] : tracer.of_forcings)
        if (problem.forcings[forcing].get() == &field && term.parts.source)
        {
          term.pouring = pourings.size();
          pourings.push_back({forcing, {}, std::vector<double>(term.targets.size())});
          for (const Target &target : term.targets)
            pourings.back().nodes.push_back({target.i, target.j});
          return;
        }
  }

  void PatchForcing::accumulate(const Term &term, const double time, const std::size_t begin,
                                const std::size_t end)
  {
    std::array<Source, 256> values;
    for (std::size_t first = begin; first < end; first += values.size())
    {
      const std::size_t count = std::min(values.size(), end - first);
      term.sampler->evaluate(time, first, count, values.data());
      if (!term.rates.empty())
        accumulate_pull(term, time, first, count, values.data());
      for (std::size_t n = 0; n < count; ++n)
      {
        const auto &[i, j, basis] = term.targets[first + n];
        if (term.parts.potential)
          potential.add(0, i, j, values[n].potential);
        if (!term.parts.source)
          continue;
        const Vec2 acceleration = basis.covariant(values[n].acceleration),
                   stress = basis.covariant(values[n].stress);
        source.add(source::mass, i, j, values[n].mass);
        if (term.pouring)
          pourings[*term.pouring].rises[first + n] = values[n].mass;
        source.add(source::acceleration_q, i, j, acceleration.x);
        source.add(source::acceleration_r, i, j, acceleration.y);
        source.add(source::stress_q, i, j, stress.x);
        source.add(source::stress_r, i, j, stress.y);
      }
    }
  }

  void PatchForcing::accumulate_pull(const Term &term, const double time, const std::size_t first,
                                     const std::size_t count, const Source *values)
  {
    const Context &context = patch.problem.context;
    std::vector<double> buoyancies(count, context.gravity);
    if (term.buoyancy)
      term.buoyancy->evaluate(time, first, count, buoyancies.data());
    for (std::size_t n = 0; n < count; ++n)
    {
      const int i = term.targets[first + n].i, j = term.targets[first + n].j;
      if (!(buoyancies[n] > 0) || !std::isfinite(buoyancies[n]))
        throw Error(time == context.start_time ? Status::bad_input : Status::run_failed,
                    concat("at t = ", time, " the target of a sponge has the buoyancy ", buoyancies[n],
                           " at ", context.surface.describe(patch.coordinates(i, j)),
                           ".\n  It takes the place of the gravity, in m/s^2, and must be positive."));
      // A sponge's source of mass is its rate times the elevation of its target.
      const double of_depth = term.rates[first + n] * patch.rest_depth(i, j) + values[n].mass;
      pull.add(pull::depth, i, j, of_depth);
      pull.add(pull::content, i, j,
               of_depth * equations::Thermal::contrast_of_buoyancy(buoyancies[n], context.gravity));
    }
  }

  void PatchForcing::update(const double time, const NodeView<const std::uint8_t> &roles)
  {
    if (is_steady())
      return;
    restore(source, steady_source);
    restore(potential, steady_potential);
    restore(pull, steady_pull);
    const auto is_near_water = [&](const Target &target)
    { return (roles(0, target.i, target.j) & kernel::role::near_water) != 0; };
    for (const Term &term : unsteady_terms)
    {
      const auto first = term.targets.begin(), last = term.targets.end();
      if (!roles || term.matters_on_dry_ground)
        accumulate(term, time, 0, term.targets.size());
      else
        for (auto begin = first, end = first; end != last;)
        {
          begin = std::find_if(end, last, is_near_water);
          end = std::find_if_not(begin, last, is_near_water);
          accumulate(term, time, begin - first, end - first);
        }
    }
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
