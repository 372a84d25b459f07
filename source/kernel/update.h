#pragma once

#include "dissipation.h"
#include "edge_terms.h"
#include "flux_rows.h"
#include "fluxes.h"
#include "forcing.h"
#include "neighbors.h"
#include "stencils.h"
#include "survey.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// What the rows of a sweep share.
  template <int order, typename System, bool dissipates>
  struct Workspace
  {
    /// How far ahead of the update the fluxes are formed.
    static constexpr int lead = sbp::halo_width(order, dissipates);
    static constexpr int far_reach = sbp::closure_reach(order) > lead ? sbp::closure_reach(order) : lead;
    using Fluxes = FluxRows<order, lead, System::n_fluxes>;
    using Extras = Ring<extra::count, 1>;
    using Dissipator = Dissipation<order, System::is_thermal>;
    static_assert(Fluxes::size + Extras::size + Dissipator::size <= scratch_size);

    Workspace(const PatchView &patch, const Task<Number> &task, Value *scratch)
      : patch(patch),
        task(task),
        fluxes(patch, scratch),
        window(fluxes.template around<far_reach>(-1)),
        extras(Extras(scratch + Fluxes::size)[0]),
        dissipation(patch, scratch + Fluxes::size + Extras::size),
        edges(patch, task)
    {
    }

    const PatchView &patch;
    const Task<Number> &task;
    const Fluxes fluxes;
    /// The fluxes of the rows around the one that is being updated.
    Window<far_reach> window;
    const ScratchRow extras;
    Dissipator dissipation;
    const EdgeTerms<System> edges;
    SavedChunk before_strip;
    Totals totals;
    Surveyor<System> surveyor;
  };

  /**
   * Differentiates the fluxes along one strip of a row, adds all other terms, and updates the state in place.
   *
   * No single term sets the pace of this loop. An estimated reciprocal in place of its division gains
   * nothing, and nor does taking the peaks into it. The sums for the energy budget cost 3 %.
   */
  template <int order, typename System, bool dissipates, Path path>
  class Update
  {
    static constexpr bool closes_r = path == Path::closures || path == Path::general;
    static constexpr bool closes_q = closes_r || path == Path::q_closure;
    static constexpr int n_fluxes = System::n_fluxes;
    static constexpr int count = n_unknowns<System>;
    static constexpr int reach = sbp::interior_reach(order);
    using Space = Workspace<order, System, dissipates>;
    using OldUr = Neighbors<closes_q ? sbp::closure_reach(order) : reach>;

  public:
    /// The same loop forms the row @p coming, unless that is negative, so that the memory is never idle.
    [[gnu::flatten, gnu::noinline]] static void run(Space &space, const int j, const Strip strip,
                                                    const int coming)
    {
      Update update(space, j, path != Path::open && strip.path != Path::open && space.patch.from_fronts);
      const FluxWriter<System> ahead(space.patch, space.task, coming, space.window[Space::lead]);
      const auto prefetch = [&](const std::ptrdiff_t i)
      {
        ahead.prefetch(i);
        update.prefetch(i);
      };
      const auto visit = [&](const Spot at)
      {
        // The coming row's fluxes overwrite the oldest row, which this update still needs.
        update.save_oldest_row(at);
        if (coming >= 0)
          ahead.form(at);
        update.advance(at);
      };
      for_each_pack(strip.begin, strip.end, prefetch, visit);
      update.finish();
    }

  private:
    Update(Space &space, const int j, const bool is_beside_fronts)
      : space(space),
        patch(space.patch),
        j(j),
        window(space.window),
        nodes(patch, j),
        state(space.task.state, j),
        increment(space.task.increment, j),
        columns(patch.weights[0], 0),
        rates(patch.damping, j),
        dissipation(space.dissipation, j),
        u_r(space.before_strip),
        last_pack(round_up_to_chunk(patch.size[0] + (patch.has_halo[1] ? reach : 0)) - lanes),
        is_usual_stage(space.task.keeps == Keeps::its_change && !space.task.ends_step),
        has_extras(patch.source || patch.has_relaxation || is_beside_fronts),
        has_drag(patch.damping),
        has_nonlinear_drag(patch.has_nonlinear_drag),
        has_manning_drag(patch.has_manning_drag),
        is_forced(has_extras || has_drag || patch.potential),
        a(broadcast(space.task.a)),
        b(broadcast(space.task.b)),
        dt(broadcast(space.task.dt)),
        drag_time(broadcast(space.task.drag_time))
    {
    }

    bool has_coast() const { return is_near_land(path) && patch.coast; }

    /// The shares of a slope that the gradient returns beside land.
    Pair slope_shares(const Spot at) const { return CoastRow(patch.coast, j).pair(coast::share_q, at); }

    void prefetch(const std::ptrdiff_t i) const
    {
      increment.prefetch(i);
      if constexpr (dissipates)
        dissipation.prefetch(i);
      // Strips along a coast are short, and the next row has one at about the same place.
      if (has_coast())
        CoastRow(patch.coast, j + 1).prefetch(i, 0);
    }

    /// Keeps the fluxes of the row furthest behind in registers.
    void save_oldest_row(const Spot at)
    {
#pragma GCC unroll 16
      for (int c = 0; c < n_fluxes; ++c)
        oldest_row[c] = window[-reach](c, at.i);
    }

    /// The value in the lanes that hold water of this patch, and else zero.
    Pack if_water(const Pack &value, const Spot at) const
    {
      if (has_coast())
        return where(CoastRow(patch.coast, j)(coast::clearance, at) >= zero(), value);
      return closes_q ? where(columns(weights::weight, at) > zero(), value) : value;
    }

    void advance(const Spot at)
    {
      // One division gives both 1/J and what turns phi^a back into u^a.
      const equations::Geometry<Pack> node = nodes(at);
      const Pack depth = System::depth(node.rest_depth, state(unknown::eta, at));
      const Pack inverse_column = if_water(1 / (node.jacobian * depth), at),
                 inverse_jacobian = inverse_column * depth;

      // Its square root takes long, so it starts before the stencils.
      const Pack rate_of_drag = has_drag ? drag_rate(at, inverse_column) : zero();

      if constexpr (!System::is_linear)
        u_r.step(state, at, closes_q ? last_pack : PTRDIFF_MAX);
      const bool is_central =
        path == Path::q_closure && patch.central_columns[0] <= at.i && at.i < patch.central_columns[1];
      Tendency tendency = is_central ? differentiate<Path::open>(at, inverse_column, inverse_jacobian)
                                     : differentiate<path>(at, inverse_column, inverse_jacobian);
      if constexpr (dissipates)
        dissipate(at, tendency);
      if constexpr (closes_q)
        space.edges.add_of_columns(at, j, tendency);
      if constexpr (closes_r)
        space.edges.add_of_rows(at, j, tendency);
      if (is_forced)
        force(at, rate_of_drag, tendency);

      const Pack per_second[thermal_unknown::count] = {
        tendency.mass * inverse_jacobian, if_water(tendency.force.q, at), if_water(tendency.force.r, at),
        tendency.content * inverse_jacobian};
      Pack changes[count];
      for (int c = 0; c < count; ++c)
      {
        changes[c] = multiply_add(a, increment(c, at), Pack(dt * per_second[c]));
        state.set(c, at, multiply_add(b, changes[c], state(c, at)));
      }
      if (is_usual_stage)
        for (int c = 0; c < count; ++c)
          increment.set(c, at, changes[c]);
      else if (space.task.ends_step)
        space.surveyor.look(unknowns_at(state, at),
                            System::is_thermal ? state(thermal_unknown::content, at) : zero(), nodes(at),
                            patch.constants, [&](const Pack &value) { return if_water(value, at); });
      else if (space.task.keeps == Keeps::the_sum)
        for (int c = 0; c < count; ++c)
          increment.set(c, at, increment(c, at) + changes[c]);
    }

    /// The derivatives of the fluxes at one pack, as a system of equations asks for them.
    template <typename StencilQ, typename StencilR>
    struct Derivatives
    {
      Pack at_node(const int c) const { return update.window[0](c, i); }
      Pack along_q(const int c) const { return stencil_q.gradient(line_q(c)); }
      Pack along_r(const int c) const { return stencil_r.gradient(line_r(c)); }
      Pack u_r_along_q() const { return stencil_q.gradient(update.u_r); }
      Pack divergence(const int of_q, const int of_r) const
      {
        return stencil_q.divergence(line_q(of_q)) + stencil_r.divergence(line_r(of_r));
      }

      auto line_q(const int c) const
      {
        return [this, c](const int k) { return update.window[0](c, i, k); };
      }
      auto line_r(const int c) const
      {
        return [this, c](const int k) { return k == -reach ? update.oldest_row[c] : update.window[k](c, i); };
      }

      const Update &update;
      std::ptrdiff_t i;
      const StencilQ &stencil_q;
      const StencilR &stencil_r;
    };

    template <Path stencils>
    Tendency differentiate(const Spot at, const Pack &inverse_column, const Pack &inverse_jacobian) const
    {
      const auto stencil_q = make_stencil<order, stencils, 0>(patch, at, j);
      const auto stencil_r = make_stencil<order, stencils, 1>(patch, at, j);
      const Derivatives<decltype(stencil_q), decltype(stencil_r)> derivatives = {*this, at.i, stencil_q,
                                                                                 stencil_r};

      // One share for both components keeps the Coriolis force from doing work.
      Pack rotation = nodes.rotation(at);
      if (has_coast())
        rotation *= minimum(slope_shares(at).q, slope_shares(at).r);
      const equations::Local<Pack> here = {window[0].pair(flux::phi_q, at.i), rotation, inverse_column,
                                           inverse_jacobian};
      return System::tendency(here, derivatives, nodes(at), patch.constants);
    }

    void dissipate(const Spot at, Tendency &tendency)
    {
      const Pair inverse_weights = {
        closes_q ? columns(weights::inverse, at) : broadcast(1),
        broadcast(closes_r ? typed(patch.weights[1])(weights::inverse, j, 0) : 1)};
      Pack contrast_below = zero();
      if constexpr (System::is_thermal)
        contrast_below =
          reach == 1 ? oldest_row[Thermal::flux_contrast] : window[-1](Thermal::flux_contrast, at.i);
      const Tendency loss = dissipation.step(window, at, inverse_weights, contrast_below);
      tendency -= loss;
      dissipated += weigh(power_at<System>(window[0], at.i, loss), at);
    }

    /// Drag goes last, since it may slow all the rest.
    void force(const Spot at, const Pack &rate_of_drag, Tendency &tendency)
    {
      const ScratchRow &extras = space.extras;
      if (has_extras)
        tendency += {extras(unknown::eta, at.i), extras.pair(unknown::u_q, at.i),
                     System::is_thermal ? extras(extra::content, at.i) : zero()};
      if (has_drag)
        drag(at, rate_of_drag, tendency.force);
      // The scheme conserves the energy with the potential in it, so the water gains what that loses.
      if (patch.potential)
        count_work(-(Row<const Real, 1>(patch.potential, j)(0, at) * tendency.mass), at);
    }

    Pack drag_rate(const Spot at, const Pack &inverse_column) const
    {
      const Pack linear = rates(damping::linear, at) + rates(damping::relaxation, at);
      if (!has_nonlinear_drag)
        return linear;
      // Without a background current the flux is J h u^a, which spares the metric.
      const Pair u = state.pair(unknown::u_q, at);
      const Pack speed_squared = System::needs_basis
                                   ? dot(u, nodes(at).contravariant(u))
                                   : Pack(dot(u, window[0].pair(flux::phi_q, at.i)) * inverse_column);
      const Pack coefficient =
        has_manning_drag ? space.extras(extra::drag_coefficient, at.i) : rates(damping::quadratic, at);
      return equations::drag_rate<Pack>(linear, coefficient, square_root(maximum(speed_squared, zero())),
                                        inverse_column * nodes(at).jacobian);
    }

    void drag(const Spot at, const Pack &rate, Pair &force)
    {
      const Pair u = state.pair(unknown::u_q, at), free = force;
      // A closure that land cuts short can have a negative share. Drag must still damp there.
      const Pair shared = has_coast()
                            ? Pair{rate * magnitude(slope_shares(at).q), rate * magnitude(slope_shares(at).r)}
                            : Pair{rate, rate};
      // Few packs have drag so fast that it must be limited. The others get the same bits without a division.
      if (any_lane(drag_time * (has_coast() ? maximum(shared.q, shared.r) : rate) > broadcast(1)))
        force = {equations::with_drag(free.q, u.q, shared.q, space.task.drag_time),
                 equations::with_drag(free.r, u.r, shared.r, space.task.drag_time)};
      else
        force = {multiply_add(Pack(-shared.q), u.q, free.q), multiply_add(Pack(-shared.r), u.r, free.r)};
      count_work(dot(window[0].pair(flux::phi_q, at.i), {force.q - free.q, force.r - free.r}), at);
    }

    void count_work(const Pack &rate, const Spot at)
    {
      work += weigh(has_coast() ? if_water(rate, at) : rate, at);
    }

    /// The value times the weight of its column, which is zero beyond the patch.
    Pack weigh(const Pack &value, const Spot at) const
    {
      return closes_q ? Pack(columns(weights::weight, at) * value) : value;
    }

    void finish() const
    {
      const Scalar row_weight = closes_r ? typed(patch.weights[1])(weights::weight, j, 0) : 1;
      if (is_forced)
        space.totals.energy_forcing += row_weight * work;
      if constexpr (dissipates)
      {
        space.totals.energy_dissipation += -row_weight * dissipated;
        dissipation.hand_over(space.dissipation);
      }
    }

    Space &space;
    const PatchView &patch;
    int j;
    Window<Space::far_reach> window;
    Pack oldest_row[n_fluxes];
    NodeRow<System> nodes;
    UnknownsRow<System> state;
    UnknownsRow<System> increment;
    WeightRow columns;
    DampingRow rates;
    typename Space::Dissipator::Walker dissipation;
    OldUr u_r;
    std::ptrdiff_t last_pack;
    bool is_usual_stage;
    bool has_extras;
    bool has_drag;
    bool has_nonlinear_drag;
    bool has_manning_drag;
    bool is_forced;
    Pack a, b, dt, drag_time;
    Pack work = zero();
    Pack dissipated = zero();
  };
}
