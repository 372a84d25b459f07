#pragma once

#include "damping.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /**
   * Takes one stage of a tracer in the smooth water of a patch. It reads each row before the sweep
   * changes it, and updates it afterwards. The *content* J h c is what the time method advances. It
   * rides on the sweep's own mass fluxes, so a constant c stays constant:
   *
   *   (J h c)_t = - sum of D_ij (phi_i + phi_j) (c_i + c_j) / 2          the pairs of nodes
   *               - Delta^T [nu Delta G c] / w                           the dissipation of the water
   *               + divergence psi + J (h (source - decay c) + c h_t)    with the h_t of the forcing
   *
   * Pairs do not damp, so the first stage of a step starts with a filter. It takes dt Delta^T [mu Delta c] /
   * w from the content, where 4^s mu is the least |phi^a| + diffusivity J h g^aa in the stencil. That damps
   * the shortest waves about as an upwind scheme of the next higher order would.
   */
  template <int order>
  class Transport
  {
    static constexpr int s = sbp::difference_order(order);

    /// The components of the rows of scratch. The later ones are seldom needed.
    enum : int
    {
      phi,
      c = phi + 2,
      column,
      bernoulli,
      contrast,
      lift,
      filter_speed,
      psi = filter_speed + 2,
      n_components = psi + 2
    };
    /// The components of the one row that belongs to the update.
    enum : int
    {
      filtered_content,
      other_rates,
      n_of_update
    };
    using Rows = StencilRows<order, n_components>;

  public:
    static constexpr std::size_t size = Rows::size + 2 * Damping<order>::size + Ring<n_of_update, 1>::size;

    Transport(const PatchView &patch, const TracerTask &task, Value *scratch)
      : patch(patch),
        task(task),
        rows(patch, used_components(patch, task), scratch),
        filter(patch, scratch + Rows::size),
        dissipation(patch, scratch + Rows::size + Damping<order>::size),
        of_update(Ring<n_of_update, 1>(scratch + Rows::size + 2 * Damping<order>::size)[0]),
        is_forced(patch.source || patch.has_relaxation || task.source || task.decay > 0),
        is_plain(!task.starts_step && !is_forced && !patch.dissipation && !task.diffusion)
    {
    }

    /// The rows before @p j have been swept, and the others not.
    void before_row(const int j)
    {
      const int updated = j - Rows::reach;
      rows.move_to(updated, [this](const int row, const int begin, const int end)
                   { is_plain ? form<true>(row, begin, end) : form<false>(row, begin, end); });
      if (updated < 0)
        return;
      if (task.starts_step)
        apply_filter(updated);
      if (patch.dissipation)
        dissipate(updated);
      if (task.ends_step)
        task.ranges[updated] = {huge, -huge};
      for_each_strip(patch, updated, [&](const Strip &strip) { pass(updated, strip); });
    }

    TracerResult finish()
    {
      for (int j = patch.size[1]; j < patch.size[1] + Rows::reach; ++j)
        before_row(j);
      return {forcing.total(), sum_of_lanes(faults) == 0};
    }

  private:
    static unsigned int used_components(const PatchView &patch, const TracerTask &task)
    {
      const auto range = [](const int first, const int end) { return (1U << end) - (1U << first); };
      return range(phi, bernoulli) | (patch.dissipation ? range(bernoulli, filter_speed) : 0) |
             (task.starts_step ? range(filter_speed, psi) : 0) |
             (task.diffusion ? range(psi, n_components) : 0);
    }

    template <bool plain>
    [[gnu::flatten, gnu::noinline]] void form(const int j, const int begin, const int end) const
    {
      const TracerRow row(patch, task, j);
      const ScratchRow formed = rows[j];
      const Row<const Real, 1> potential(patch.potential, j);
      const Row<Real, diffusion::count> diffusion(task.diffusion, j);
      const ComponentRow<const Real> buoyancy(task.state, thermal_unknown::content, j);
      const bool is_linear = patch.system == equations::Kind::linear,
                 is_thermal = patch.system == equations::Kind::thermal,
                 starts_step = !plain && task.starts_step, dissipates = !plain && patch.dissipation,
                 has_potential(patch.potential), diffuses = !plain && task.diffusion;
      const equations::Constants constants = patch.constants;
      const Scalar diffusivity = task.diffusivity;
      const int end_column = rows.end_column;

      const auto visit = [&](const Spot at)
      {
        const equations::Geometry<Pack> node = row.nodes(at);
        const equations::Unknowns<Pack> water = {row.elevation(at), row.velocity(at)};
        const auto common = [&](const auto system) -> equations::Fluxes<Pack, flux::n_common>
        {
          const auto [all] = system.fluxes(water, node, constants);
          return {{all[flux::bernoulli], all[flux::phi_q], all[flux::phi_r]}};
        };
        const auto [fluxes] = is_linear ? common(equations::Linear()) : common(equations::Nonlinear());
        const Pack concentration = row.values(at), jh = row.column(at);
        formed.set(phi, at.i, fluxes[flux::phi_q]);
        formed.set(phi + 1, at.i, fluxes[flux::phi_r]);
        formed.set(c, at.i, concentration);
        formed.set(column, at.i, jh);
        if (dissipates)
        {
          Pack head = fluxes[flux::bernoulli];
          if (is_thermal)
          {
            const auto [all] = Thermal::fluxes(water, buoyancy(at), node, constants);
            head = all[flux::bernoulli];
            formed.set(contrast, at.i, all[Thermal::flux_contrast]);
            formed.set(lift, at.i, all[Thermal::flux_lift]);
          }
          formed.set(bernoulli, at.i, has_potential ? Pack(head + potential(0, at)) : head);
        }
        if (starts_step)
        {
          const LaneMask is_water = row.is_smooth(at) & is_before(at, end_column);
          formed.set(filter_speed, at.i,
                     where(is_water, Pack(magnitude(fluxes[flux::phi_q]) + diffusivity * jh * node.g_qq)));
          formed.set(filter_speed + 1, at.i,
                     where(is_water, Pack(magnitude(fluxes[flux::phi_r]) + diffusivity * jh * node.g_rr)));
        }
        for (int d = 0; d < 2 && diffuses; ++d)
          formed.set(psi + d, at.i, diffusion(diffusion::psi_q + d, at));
      };
      for_each_pack(
        begin, end, [&](const std::ptrdiff_t i) { row.prefetch(i); }, visit);
    }

    void apply_filter(const int j) const
    {
      const auto product = [](const int d, Spot /*at*/, int /*j*/, const auto &value)
      {
        Pack least = value(filter_speed + d, 0);
#pragma GCC unroll 8
        for (int k = 1; k <= s; ++k)
          least = minimum(least, value(filter_speed + d, k));
        return Pack(least * undivided_difference<s>([&](const int k) { return value(c, k); }));
      };
      filter.pass_row(rows, j, product,
                      [row = rows[j], to = of_update,
                       factor = broadcast(task.dt / (1 << 2 * s))](const Spot at, const Pack &loss)
                      { to.set(filtered_content, at.i, row(column, at.i) * row(c, at.i) - factor * loss); });
    }

    /// The water that a stencil of the dissipation moves has the concentration of the stencil's middle.
    void dissipate(const int j) const
    {
      const auto product = [nu = patch.dissipation, is_thermal = patch.system == equations::Kind::thermal](
                             const int d, const Spot at, const int row, const auto &value)
      {
        Pack difference = undivided_difference<s>([&](const int k) { return value(bernoulli, k); });
        if (is_thermal)
          difference -= undivided_difference<s - 1>(
            [&](const int k)
            {
              return Thermal::rest_of_head(value(contrast, k), value(lift, k), value(contrast, k + 1),
                                           value(lift, k + 1));
            });
        return Pack(
          Row<const float, n_dissipation_coefficients>(nu, row)(unknown::count * d + unknown::eta, at) *
          difference * (value(c, s / 2) + value(c, s - s / 2)));
      };
      dissipation.pass_row(rows, j, product,
                           [to = of_update](const Spot at, const Pack &loss)
                           { to.set(other_rates, at.i, -0.5 * loss); });
    }

    [[gnu::flatten, gnu::noinline]] void force(const int j, const Strip &strip)
    {
      const TracerRow row(patch, task, j);
      const ScratchRow formed = rows[j];
      const Row<const Real, source::count> of_water(patch.source, j);
      const Row<const Real, damping::count> rates(patch.damping, j);
      const Row<const Real, 1> of_tracer(task.source, j);
      const WeightRow columns(patch.weights[0], 0);
      Pack sum = zero();
      const auto visit = [&](const Spot at)
      {
        const Pack concentration = formed(c, at.i);
        const equations::Geometry<Pack> node = row.nodes(at);
        Pack rise = patch.source ? Pack(node.jacobian * of_water(source::mass, at)) : zero();
        if (patch.has_relaxation)
          rise -= rates(damping::relaxation, at) * (formed(column, at.i) - node.jacobian * node.rest_depth);
        const Pack growth = (task.source ? of_tracer(0, at) : zero()) - broadcast(task.decay) * concentration;
        const Pack rate =
          where(row.is_smooth(at), Pack(rise * concentration + formed(column, at.i) * growth));
        of_update.set(other_rates, at.i,
                      patch.dissipation ? Pack(of_update(other_rates, at.i) + rate) : rate);
        sum = multiply_add(columns(weights::weight, at), rate, sum);
      };
      for_each_pack(strip.begin, strip.end, visit);
      forcing += typed(patch.weights[1])(weights::weight, j, 0) * sum;
    }

    void pass(const int j, const Strip &strip)
    {
      if (!has_water(strip.path))
        return;
      if (is_forced)
        force(j, strip);
      if (strip.path == Path::open)
        is_plain ? update<Path::open, true>(j, strip) : update<Path::open>(j, strip);
      else if (strip.path == Path::q_closure)
        update<Path::q_closure>(j, strip);
      else if (strip.path == Path::coast)
        update<Path::coast>(j, strip);
      else
        update<Path::general>(j, strip);
      if (task.ends_step)
        survey(j, strip);
    }

    /**
     * The sum of D_ij (phi_i + phi_j) (c_i + c_j) over the nodes that the stencil reaches. The gradient
     * takes the term of the node itself from each of the others, and the divergence adds it.
     */
    template <typename Stencil, typename Value>
    static Pack sum_of_pairs(const Stencil &stencil, const int d, const Value &value)
    {
      const auto pair = [&](const int k)
      { return Pack((value(phi + d, 0) + value(phi + d, k)) * (value(c, 0) + value(c, k))); };
      if constexpr (std::is_same_v<Stencil, Central<order>>)
        return stencil.gradient(pair);
      else
        return 0.5 * (stencil.gradient(pair) + stencil.divergence(pair));
    }

    template <Path path, bool plain = false>
    [[gnu::flatten, gnu::noinline]] void update(const int j, const Strip strip) const
    {
      const auto window = rows.around(j);
      const ScratchRow extras = of_update;
      const TracerRow row(patch, task, j);
      const ComponentRow<Real> increment(task.increment, 0, j), next_increment(task.increment, 0, j + 2),
        next_values(task.values, task.component, j + Rows::reach + 2);
      const Pack a = broadcast(task.a), b = broadcast(task.b), dt = broadcast(task.dt);
      const bool starts_step = !plain && task.starts_step,
                 has_other_rates = !plain && (is_forced || patch.dissipation),
                 diffuses = !plain && task.diffusion;
      const Keeps keeps = task.keeps;
      const int end_column = patch.size[0];

      const auto visit = [&](const Spot at)
      {
        const auto stencil_q = make_stencil<order, path, 0>(patch, at, j);
        const auto stencil_r = make_stencil<order, path, 1>(patch, at, j);
        const auto along_q = [&](const int component, const int k) { return window[0](component, at.i, k); };
        const auto along_r = [&](const int component, const int k) { return window[k](component, at.i); };
        Pack rate = -0.5 * (sum_of_pairs(stencil_q, 0, along_q) + sum_of_pairs(stencil_r, 1, along_r));
        if (has_other_rates)
          rate += extras(other_rates, at.i);
        if (diffuses)
          rate += stencil_q.divergence([&](const int k) { return along_q(psi, k); }) +
                  stencil_r.divergence([&](const int k) { return along_r(psi + 1, k); });

        const Pack kept = starts_step ? zero() : increment(at),
                   change = multiply_add(a, kept, Pack(dt * rate));
        if (keeps != Keeps::nothing)
          increment.set(at, keeps == Keeps::the_sum ? Pack(kept + change) : change);

        const Pack before = along_q(c, 0), new_column = row.column(at);
        const Pack content = multiply_add(
          b, change, starts_step ? extras(filtered_content, at.i) : Pack(along_q(column, 0) * before));
        // A stage may drain a node, and the step is then taken again. Until then its value must stay finite.
        const Pack after = content / select(new_column != zero(), new_column, broadcast(1));
        row.values.set(at, path == Path::open
                             ? after
                             : select(row.is_smooth(at) & is_before(at, end_column), after, before));
      };
      const auto prefetch = [&](const std::ptrdiff_t i)
      {
        next_increment.prefetch(i);
        next_values.prefetch(i);
      };
      for_each_pack(strip.begin, strip.end, prefetch, visit);
    }

    [[gnu::flatten, gnu::noinline]] void survey(const int j, const Strip strip)
    {
      const TracerRow row(patch, task, j);
      RowRange &range = task.ranges[j];
      Pack lowest = broadcast(range.lowest), highest = broadcast(range.highest), count = zero();
      const auto visit = [&](const Spot at)
      {
        const LaneMask is_water = row.is_smooth(at) & is_before(at, patch.size[0]);
        const Pack value = row.values(at);
        lowest = select(is_water, minimum(lowest, value), lowest);
        highest = select(is_water, maximum(highest, value), highest);
        count += where(is_water & ~((row.column(at) > zero()) & (magnitude(value) < huge)), broadcast(1));
      };
      for_each_pack(strip.begin, strip.end, visit);
      faults += count;
      for (int l = 0; l < lanes; ++l)
        range = {minimum(range.lowest, lane(lowest, l)), maximum(range.highest, lane(highest, l))};
    }

    const PatchView &patch;
    const TracerTask task;
    Rows rows;
    const Damping<order> filter, dissipation;
    const ScratchRow of_update;
    const bool is_forced;
    /// Such a stage has pairs alone, and loops of its own without branches.
    const bool is_plain;
    Sum forcing;
    Pack faults = zero();
  };
}
