#pragma once

#include "interfaces.h"
#include "peaks.h"
#include "preloader.h"
#include "update.h"

namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /**
   * Goes up the rows of a patch once, so that each array crosses the memory bus once.
   *
   * The update of row j differentiates the fluxes of the rows around it. Those are formed `lead` rows
   * ahead, from a state that has not been updated yet, and wait in a few rows of scratch. So the state
   * can be updated in place:
   *
   *   row j + lead   its fluxes are formed (fluxes.h)
   *   row j          its tendency is found from the scratch, and it is updated (update.h)
   *   rows below     done
   *
   * A row is cut into strips, each of which takes the fastest Path that serves it.
   *
   * Each stage is a pass of its own. Several in one pass would need halos, traces and boundary data from the
   * middle of a neighbour's pass. At best they would give a large mesh the speed of one in the cache, which
   * with dissipation and drag is about 1.4 times as high, but their rows would crowd that cache. Storing less
   * geometry where the metric or the rotation is uniform gains a tenth at most, and little with dissipation.
   */
  template <int order, typename System, bool dissipates>
  class Sweeper
  {
    using Space = Workspace<order, System, dissipates>;
    static constexpr int lead = Space::lead;

  public:
    Sweeper(const PatchView &patch, const Task<Number> &task, Value *scratch)
      : patch(patch),
        task(task),
        space(patch, task, scratch),
        first_column(patch.has_halo[0] ? -chunk : 0),
        end_column(patch.size[0] + (patch.has_halo[1] ? lead : 0)),
        next_row(space.fluxes.first)
    {
    }

    Result run()
    {
      for (int side = 0; side < 4; ++side)
        if (patch.interfaces[side])
          penalize_interface<System>(patch, task, side, space.totals);
      start();
      Preloader preloader(task.upcoming);
      for (int j = 0; j < patch.size[1]; ++j)
      {
        if (j + lead == space.fluxes.first_of_finish)
          form_rows_before(space.fluxes.end);
        space.window.slide(space.fluxes[j + Space::far_reach]);
        preloader.fetch();
        if (task.before_row != nullptr)
          task.before_row(task.follower, j);
        finish_row(j, next_row == j + lead && next_row < space.fluxes.end ? next_row++ : -1);
      }
      show_interfaces<System>(patch, task);
      const Totals &totals = space.totals;
      return {totals.volume_forcing.total(), totals.energy_forcing.total(), totals.energy_dissipation.total(),
              space.surveyor.result(), totals.buoyancy_forcing.total()};
    }

  private:
    void start()
    {
      // Stencils multiply what lies beyond the patch by zero, so it must be finite.
      space.fluxes.clear_columns(-chunk, first_column);
      space.fluxes.clear_columns(end_column - end_column % lanes, round_up_to_chunk(patch.size[0]) + chunk);
      space.fluxes.clear_unformed(first_column, end_column);
      form_rows_before(space.fluxes.end_of_start);
      if constexpr (dissipates)
        space.dissipation.start(space.fluxes);
    }

    void form_rows_before(const int end)
    {
      for (; next_row < end && next_row < space.fluxes.end; ++next_row)
      {
        take_halo(next_row);
        form(next_row, first_column, end_column);
      }
    }

    void take_halo(const int j) const
    {
      if (0 <= j && j < patch.size[1])
        take_columns<System>(patch, task, lead, j);
    }

    [[gnu::flatten, gnu::noinline]] void form(const int j, const int begin, const int end) const
    {
      const FluxWriter<System> row(patch, task, j, space.fluxes[j]);
      for_each_pack(
        begin, end, [&](const std::ptrdiff_t i) { row.prefetch(i); }, [&](const Spot at) { row.form(at); });
    }

    /// Updates row @p j, and forms the fluxes of the row @p coming on the way, unless that is negative.
    void finish_row(const int j, const int coming)
    {
      take_halo(coming);
      const bool needs_start = patch.strips[patch.first_strip[j]].path != Path::skipped,
                 needs_end = patch.strips[patch.first_strip[j + 1] - 1].path != Path::skipped;
      if (coming >= 0 && patch.has_halo[0] && needs_start)
        form(coming, first_column, 0);
      if constexpr (dissipates)
        if (needs_start)
          space.dissipation.start_row(space.window[0], j);
      const UnknownsRow<System> state(task.state, j);
      SavedChunk end_of_strip;
      if (patch.has_halo[0] && needs_start)
        end_of_strip.save(state, -chunk);
      for (int n = patch.first_strip[j]; n < patch.first_strip[j + 1]; ++n)
      {
        const Strip &strip = patch.strips[n];
        if (strip.path == Path::skipped)
        {
          prefetch_after(strip, j + 1);
          continue;
        }
        space.before_strip = end_of_strip;
        if (strip.end < patch.size[0])
          end_of_strip.save(state, strip.end - chunk);
        if (has_water(strip.path))
          pass_water(j, strip, coming);
        else if (strip.path == Path::held)
          pass_held_water(j, strip, coming);
        else
          pass_land(j, strip, coming);
      }
      if (coming >= 0 && patch.has_halo[1] && needs_end)
        form(coming, round_down_to_chunk(patch.size[0]), end_column);
      show_columns<System>(patch, task, lead, j);
    }

    /// The loops prefetch along their own row, which does not help where they start after a @p gap. Row @p j
    /// has its gap at about the same place.
    [[gnu::flatten]] void prefetch_after(const Strip &gap, const int j) const
    {
      for (int i = gap.end; i < gap.end + prefetch_distance && i < patch.size[0]; i += chunk)
      {
        GeometryRow(patch.geometry, j + lead).prefetch(i, 0);
        UnknownsRow<System>(task.state, j + lead).prefetch(i, 0);
        UnknownsRow<System>(task.increment, j).prefetch(i, 0);
        if constexpr (dissipates)
          Row<const float, n_dissipation_coefficients>(patch.dissipation, j).prefetch(i, 0);
      }
    }

    void pass_land(const int j, const Strip &strip, const int coming)
    {
      if (coming >= 0 && strip.path == Path::inland)
        space.window[lead].template clear<System::n_fluxes>(strip.begin, strip.end);
      else if (coming >= 0)
        form(coming, strip.begin, strip.end);
      if constexpr (dissipates)
        space.dissipation.pass_land(j, strip);
    }

    void pass_held_water(const int j, const Strip &strip, const int coming)
    {
      if (coming >= 0)
        form(coming, strip.begin, strip.end);
      if constexpr (dissipates)
        space.dissipation.pass_held_water(space.window, j, strip);
    }

    void pass_water(const int j, const Strip &strip, const int coming)
    {
      if (task.starts_step && task.peaks)
        record_peaks<System>(patch, task, j, strip);
      if (patch.source || patch.has_relaxation)
        find_sources<System>(patch, task, j, strip, space.window[0], space.extras, space.totals);
      if (patch.from_fronts && strip.path != Path::open)
        add_terms_of_fronts(patch, j, strip, space.extras);
      if (patch.has_manning_drag)
        find_drag_coefficients<System>(patch, task, j, strip, space.extras);

      if (strip.path == Path::open)
        update<Path::open>(j, strip, coming);
      else if (strip.path == Path::q_closure)
        update<Path::q_closure>(j, strip, coming);
      else if (strip.path == Path::closures)
        update<Path::closures>(j, strip, coming);
      else if (strip.path == Path::coast)
        update<Path::coast>(j, strip, coming);
      else
        update<Path::general>(j, strip, coming);
    }

    template <Path path>
    void update(const int j, const Strip &strip, const int coming)
    {
      // The general path is right for every chunk. Kernels that are seldom run use it to compile faster.
      constexpr bool is_baseline = sizeof(Pack) == 16, is_single = precision == Precision::floats;
      constexpr bool is_seldom_run = System::needs_basis || (is_single && (is_baseline || order == 8)) ||
                                     (System::is_thermal && (order == 2 || is_baseline || is_single));
      constexpr bool is_general = lanes == 1 || (is_seldom_run && path != Path::open);
      Update<order, System, dissipates, is_general ? Path::general : path>::run(space, j, strip, coming);
    }

    const PatchView &patch;
    const Task<Number> &task;
    Space space;
    /// Fluxes are formed for the columns from `first_column` up to, but without, `end_column`.
    const int first_column, end_column;
    /// The first row whose fluxes have not been formed.
    int next_row;
  };

  template <int order, typename System>
  Result sweep_at(const PatchView &patch, const Task<Number> &task, Value *scratch)
  {
    return patch.dissipation ? Sweeper<order, System, true>(patch, task, scratch).run()
                             : Sweeper<order, System, false>(patch, task, scratch).run();
  }

  template <typename System>
  Result sweep_with(const PatchView &patch, const Task<Number> &task, void *scratch)
  {
    return with_order(patch, [&](const auto order)
                      { return sweep_at<order.value, System>(patch, task, static_cast<Value *>(scratch)); });
  }

  /// For the systems with three unknowns. It is a template so that only its callers compile them.
  template <typename OfState>
  Result sweep_any(const PatchView &patch, const Task<OfState> &task, void *scratch)
  {
    return equations::with_system(
      patch.system, [&](const auto system)
      { return sweep_with<std::remove_const_t<decltype(system)>>(patch, task, scratch); });
  }
}
