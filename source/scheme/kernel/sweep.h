#pragma once

#include "dissipation.h"
#include "forcing.h"
#include "stencils.h"
#include "survey.h"

namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  /**
   * Goes up the rows of a patch. It forms the fluxes of a row a few rows before it differentiates and updates
   * it, so each array crosses the memory bus once.
   */
  template <int order, Equations equations>
  class Sweeper
  {
    static constexpr bool is_nonlinear = equations == Equations::nonlinear;
    static constexpr bool has_advection = equations == Equations::linear_with_advection;
    static constexpr int reach = sbp::interior_reach(order);
    static constexpr int far_reach = sbp::closure_reach(order);
    static constexpr int closure_width = sbp::closure_rows(order) + reach;

    static constexpr int slots = closure_width + 1 > 2 * reach + 3 ? closure_width + 1 : 2 * reach + 3;

    using Fluxes = Ring<has_advection ? int(flux::count_with_advection) : int(flux::count), slots>;
    using Extras = Ring<extra::count, 1>;
    static_assert(Fluxes::size + Extras::size + Dissipation<order>::size <= scratch_size);

  public:
    Sweeper(const PatchView &patch, const Stage<Number> &stage, Number *scratch)
      : patch(patch),
        stage(stage),
        fluxes{scratch},
        extras(Extras{scratch + Fluxes::size}[0]),
        dissipation(patch, scratch + Fluxes::size + Extras::size),
        halo(patch.dissipation ? reach + 1 : reach),
        width(round_up_to_chunk(patch.size[0])),
        first_column(patch.has_halo[0] ? -chunk : 0),
        end_column(patch.has_halo[1] ? round_up_to_chunk(patch.size[0] + halo) : width),
        first_row(patch.has_halo[2] ? -halo : 0),
        end_row(patch.size[1] + (patch.has_halo[3] ? halo : 0)),
        next_row(first_row)
    {
    }

    Result run()
    {
      // Stencils multiply what lies beyond the patch by zero, so it must be finite.
      fluxes.clear(-chunk, first_column);
      fluxes.clear(end_column, width + chunk);
      extras.clear(extra::count, 0, width);
      if (patch.dissipation)
      {
        if (end_row - first_row < slots)
          fluxes.clear(0, width);
        form_rows_before(halo);
        dissipation.start(fluxes);
      }

      for (int j = 0; j < patch.size[1]; ++j)
      {
        const bool is_lower_closure = !patch.has_halo[2] && j < sbp::closure_rows(order);
        const bool is_upper_closure = !patch.has_halo[3] && j >= end_row - sbp::closure_rows(order);
        form_rows_before(is_upper_closure                               ? end_row
                         : is_lower_closure && j + halo < closure_width ? closure_width
                                                                        : j + halo + 1);
        finish_row(j);
      }
      return {sum_of_lanes(totals.volume_forcing), sum_of_lanes(totals.energy_forcing),
              sum_of_lanes(totals.energy_dissipation), surveyor.result()};
    }

  private:
    /// The fluxes of the rows around one row.
    struct Window
    {
      ScratchRow rows[2 * far_reach + 1];

      const ScratchRow &operator[](const int k) const { return rows[far_reach + k]; }
    };

    void form_rows_before(const int end)
    {
      for (; next_row < end && next_row < end_row; ++next_row)
        form_row(next_row);
    }

    [[gnu::flatten]] void form_row(const int j) const
    {
      const Row<double> metric(patch.geometry, j);
      const Row<Number> state(stage.state, j);
      const double *potential = patch.potential ? patch.potential.row(0, j) : nullptr;
      const ScratchRow row = fluxes[j];
      const Pack gravity = broadcast(patch.gravity);
      const Lookahead<Number, unknown::count> coming_increment(stage.increment, j - halo);
      for (int i = first_column, end = end_column; i < end; i += lanes)
      {
        coming_increment.fetch(i);
        const Pack elevation = state(unknown::eta, i);
        const Pair u = state.pair(unknown::u_q, i);
        const Pair contravariant = raise(metric, i, u);
        const Pack column =
          metric(geometry::jacobian, i) * flow_depth<equations>(metric(geometry::depth, i), elevation);

        Pack bernoulli = gravity * elevation;
        if constexpr (is_nonlinear)
          bernoulli = multiply_add(broadcast(0.5), dot(u, contravariant), bernoulli);
        if (potential != nullptr)
          bernoulli += load(potential + i);

        row.set(flux::bernoulli, i, bernoulli);
        row.set(flux::phi_q, i, column * contravariant.q);
        row.set(flux::phi_r, i, column * contravariant.r);
        if constexpr (is_nonlinear)
        {
          row.set(flux::u_q, i, u.q);
          row.set(flux::u_r, i, u.r);
        }
        if constexpr (has_advection)
          Advection(patch, i, j).form(elevation, contravariant, row, i);
      }
    }

    void finish_row(const int j)
    {
      // Rows that the ring does not hold have zero coefficients; any that it does hold can stand in for them.
      Window window;
      for (int k = -far_reach; k <= far_reach; ++k)
        window.rows[far_reach + k] = fluxes[j + k >= first_row && j + k < next_row ? j + k : j];

      const Run *const begin = patch.runs + patch.first_run[j], *const end =
                                                                  patch.runs + patch.first_run[j + 1];
      const bool is_forced = patch.dissipation || patch.source || patch.damping || patch.potential;
      if (patch.dissipation)
        dissipation.apply(fluxes, j, extras, totals);
      for (const Run *run = begin; run != end; ++run)
      {
        if (patch.source)
          add_sources<equations>(patch, stage, j, *run, window[0], extras, totals);
        if (patch.damping)
          add_damping<equations>(patch, stage, j, *run, window[0], extras, totals);
      }
      add_penalties(j);

      for (const Run *run = begin; run != end; ++run)
      {
        if (run->path == Path::open && !is_forced)
          update<Path::open, false>(j, *run, window);
        else if (run->path == Path::open)
          update<Path::open>(j, *run, window);
        else if (run->path == Path::q_closure)
          update<Path::q_closure>(j, *run, window);
        else if (run->path == Path::r_closure)
          update<Path::r_closure>(j, *run, window);
        else if (run->path == Path::coast)
          update<Path::coast>(j, *run, window);
        else
          update<Path::general>(j, *run, window);
        if (stage.takes_survey)
          surveyor.look(patch, stage, j, *run);
      }
    }

    void add_penalties(const int j) const
    {
      for (int c = 0; c < unknown::count; ++c)
      {
        for (int side = 2; side < 4; ++side)
          if (!patch.has_halo[side] && j == (side == 2 ? 0 : patch.size[1] - 1))
            for (int i = 0; i < width; i += lanes)
              extras.add(c, i, load(&stage.penalties[side](c, i, 0)));
        for (int side = 0; side < 2; ++side)
          if (!patch.has_halo[side])
            *extras.at(c, side == 0 ? 0 : patch.size[0] - 1) += stage.penalties[side](c, j, 0);
      }
    }

    /// Differentiates the fluxes and takes the Runge-Kutta update. It leaves the extras that it reads at
    /// zero.
    template <Path path, bool reads_extras = true>
    [[gnu::flatten, gnu::noinline]] void update(const int j, const Run run, const Window &rows)
    {
      const Window window = rows;
      const ScratchRow here = window[0], extras = this->extras;
      const Row<double> metric(patch.geometry, j), columns(patch.lines[0], 0);
      const Row<Number> state(stage.state, j), increment(stage.increment, j);
      const Lookahead<double, geometry::count> coming_metric(patch.geometry, next_row);
      const Lookahead<Number, unknown::count> coming_state(stage.state, next_row);
      const double *potential = patch.potential ? patch.potential.row(0, j) : nullptr;
      const bool has_drag = static_cast<bool>(patch.damping);
      const Pack a = broadcast(stage.a), b = broadcast(stage.b), dt = broadcast(stage.dt);
      const double drag_time = stage.drag_time;
      Pack work = zero();

      for (int i = run.begin; i < run.end; i += lanes)
      {
        coming_metric.fetch(i);
        coming_state.fetch(i);

        const auto along_q = [&](const int c) { return [&, c](const int k) { return here(c, i + k); }; };
        const auto along_r = [&](const int c) { return [&, c](const int k) { return window[k](c, i); }; };
        const auto stencil_q = make_stencil<order, path, 0>(patch, i, j);
        const auto stencil_r = make_stencil<order, path, 1>(patch, i, j);
        const auto d_q = [&](const int c) { return stencil_q.gradient(along_q(c)); };
        const auto d_r = [&](const int c) { return stencil_r.gradient(along_r(c)); };

        const Pair u = state.pair(unknown::u_q, i);
        const Pair contravariant = raise(metric, i, u);
        const Pack inverse_jacobian = 1 / metric(geometry::jacobian, i);
        Pack vorticity = metric(geometry::rotation, i);
        if constexpr (is_nonlinear)
          vorticity += d_q(flux::u_r) - d_r(flux::u_q);

        Pack mass =
          -(stencil_q.divergence(along_q(flux::phi_q)) + stencil_r.divergence(along_r(flux::phi_r)));
        Pair force = {multiply_add(vorticity, contravariant.r, -d_q(flux::bernoulli)),
                      multiply_add(-vorticity, contravariant.q, -d_r(flux::bernoulli))};

        if constexpr (has_advection)
        {
          const Advection advection(patch, i, j);
          const Pair carried =
            advection.covariant(advection.transport(1, d_q, d_r), advection.transport(2, d_q, d_r));
          mass -= advection.transport(0, d_q, d_r);
          force = {force.q - inverse_jacobian * carried.q, force.r - inverse_jacobian * carried.r};
        }

        if constexpr (reads_extras)
        {
          mass += extras(unknown::eta, i);
          force = {force.q + extras(unknown::u_q, i), force.r + extras(unknown::u_r, i)};
          extras.clear(unknown::count, i, i + lanes);
          const Pack weight = columns(line::weight, i);
          if (has_drag)
          {
            const Pair dragged = with_drag(force, u, extras(extra::drag_rate, i), drag_time);
            work = multiply_add(
              weight, dot(here.pair(flux::phi_q, i), {dragged.q - force.q, dragged.r - force.r}), work);
            force = dragged;
          }
          if (potential != nullptr)
            work = multiply_add(-weight * load(potential + i), mass, work);
        }

        Pack tendency[unknown::count] = {mass * inverse_jacobian, force.q, force.r};
        if constexpr (path != Path::open && path != Path::r_closure)
          for (Pack &component : tendency)
            component = where(metric(geometry::depth, i) * columns(line::weight, i) > zero(), component);

        const Pack old[unknown::count] = {state(unknown::eta, i), u.q, u.r};
        for (int c = 0; c < unknown::count; ++c)
        {
          const Pack step = multiply_add(a, increment(c, i), dt * tendency[c]);
          store(increment.at(c, i), step);
          store(state.at(c, i), multiply_add(b, step, old[c]));
        }
      }
      totals.energy_forcing += patch.lines[1](line::weight, j, 0) * work;
    }

    const PatchView &patch;
    const Stage<Number> &stage;
    const Fluxes fluxes;
    const ScratchRow extras;
    const Dissipation<order> dissipation;
    const int halo;
    const int width;
    /// The nodes whose fluxes are formed.
    const int first_column, end_column, first_row, end_row;
    int next_row;
    Totals totals;
    Surveyor<equations> surveyor;
  };

  template <Equations equations>
  Result sweep_with(const PatchView &patch, const Stage<Number> &stage, Number *scratch)
  {
    switch (patch.order)
    {
      case 2:
        return Sweeper<2, equations>(patch, stage, scratch).run();
      case 4:
        return Sweeper<4, equations>(patch, stage, scratch).run();
      case 6:
        return Sweeper<6, equations>(patch, stage, scratch).run();
      default:
        return Sweeper<8, equations>(patch, stage, scratch).run();
    }
  }

  inline Result sweep_any(const PatchView &patch, const Stage<Number> &stage, Number *scratch)
  {
    if (patch.equations == Equations::nonlinear)
      return sweep_with<Equations::nonlinear>(patch, stage, scratch);
    if (patch.equations == Equations::linear)
      return sweep_with<Equations::linear>(patch, stage, scratch);
    return sweep_with<Equations::linear_with_advection>(patch, stage, scratch);
  }
}
