#pragma once

#include "interfaces.h"
#include "peaks.h"
#include "preloader.h"
#include "update.h"

namespace rswe::scheme::kernel::RSWE_INSTRUCTION_SET
{
  /**
   * Goes up the rows of a patch. It forms the fluxes of a row a few rows before it differentiates and updates
   * it, so each array crosses the memory bus once.
   */
  template <int order, Equations equations, bool dissipates>
  class Sweeper
  {
    using Space = Workspace<order, equations, dissipates>;
    static constexpr int lead = Space::lead;

  public:
    Sweeper(const PatchView &patch, const Stage<Number> &stage, Number *scratch)
      : patch(patch),
        stage(stage),
        space(patch, stage, scratch),
        first_column(patch.has_halo[0] ? -chunk : 0),
        end_column(patch.size[0] + (patch.has_halo[1] ? lead : 0)),
        next_row(space.fluxes.first)
    {
    }

    Result run()
    {
      for (int side = 0; side < 4; ++side)
        if (patch.frames[side])
          penalize_interface(patch, stage, side, space.totals);
      start();
      Preloader preloader(stage.upcoming);
      for (int j = 0; j < patch.size[1]; ++j)
      {
        if (j + lead == space.fluxes.first_of_finish)
          form_rows_before(space.fluxes.end);
        space.window.slide(space.fluxes[j + Space::far_reach]);
        preloader.fetch();
        finish_row(j, next_row == j + lead && next_row < space.fluxes.end ? next_row++ : -1);
      }
      show_interfaces(patch, stage);
      const Totals &totals = space.totals;
      return {sum_of_lanes(totals.volume_forcing), sum_of_lanes(totals.energy_forcing),
              sum_of_lanes(totals.energy_dissipation), space.surveyor.result()};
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
        take_columns(patch, stage, lead, j);
    }

    [[gnu::flatten, gnu::noinline]] void form(const int j, const int begin, const int end) const
    {
      const FluxRow<equations> row(patch, stage, j, space.fluxes[j]);
      for_each_pack(
        begin, end, [&](const std::ptrdiff_t i) { row.prefetch(i); }, [&](const Spot at) { row.form(at); });
    }

    /// Forms the row @p coming on the way, unless that is negative.
    void finish_row(const int j, const int coming)
    {
      take_halo(coming);
      if (coming >= 0 && patch.has_halo[0])
        form(coming, first_column, 0);
      if constexpr (dissipates)
        space.dissipation.start_row(space.window[0], j);
      const StateRow state(stage.state, j);
      SavedChunk end_of_run;
      if (patch.has_halo[0])
        end_of_run.save(state, -chunk);
      for (int r = patch.first_run[j]; r < patch.first_run[j + 1]; ++r)
      {
        const Run &run = patch.runs[r];
        space.before_run = end_of_run;
        if (run.end < patch.size[0])
          end_of_run.save(state, run.end - chunk);
        if (has_water(run.path))
          pass_water(j, run, coming);
        else
          pass_land(j, run, coming);
      }
      if (coming >= 0 && patch.has_halo[1])
        form(coming, round_down_to_chunk(patch.size[0]), end_column);
      show_columns(patch, stage, lead, j);
    }

    void pass_land(const int j, const Run &run, const int coming)
    {
      if (coming >= 0 && run.path == Path::inland)
        space.window[lead].template clear<FluxRow<equations>::n_components>(run.begin, run.end);
      else if (coming >= 0)
        form(coming, run.begin, run.end);
      if constexpr (dissipates)
        space.dissipation.pass_land(j, run);
    }

    void pass_water(const int j, const Run &run, const int coming)
    {
      if (stage.records_peaks && patch.peaks)
        record_peaks(patch, stage, j, run);
      if (patch.source || patch.has_relaxation)
        find_sources<equations>(patch, stage, j, run, space.window[0], space.extras, space.totals);
      if (patch.damping)
        find_drag_rates<equations>(patch, stage, j, run, space.extras);

      if (run.path == Path::open)
        update<Path::open>(j, run, coming);
      else if (run.path == Path::q_closure)
        update<Path::q_closure>(j, run, coming);
      else if (run.path == Path::closures)
        update<Path::closures>(j, run, coming);
      else if (run.path == Path::coast)
        update<Path::coast>(j, run, coming);
      else
        update<Path::general>(j, run, coming);
    }

    template <Path path>
    void update(const int j, const Run &run, const int coming)
    {
      // The general path serves for all. Kernels that are seldom run save their compile time by it.
      constexpr bool is_general =
        lanes == 1 || (equations == Equations::linear_with_advection && path != Path::open);
      Update<order, equations, dissipates, is_general ? Path::general : path>::run(space, j, run, coming);
    }

    const PatchView &patch;
    const Stage<Number> &stage;
    Space space;
    /// The columns whose fluxes are formed.
    const int first_column, end_column;
    int next_row;
  };

  template <int order, Equations equations>
  Result sweep_at(const PatchView &patch, const Stage<Number> &stage, Number *scratch)
  {
    return patch.dissipation ? Sweeper<order, equations, true>(patch, stage, scratch).run()
                             : Sweeper<order, equations, false>(patch, stage, scratch).run();
  }

  template <Equations equations>
  Result sweep_with(const PatchView &patch, const Stage<Number> &stage, Number *scratch)
  {
    switch (patch.order)
    {
      case 2:
        return sweep_at<2, equations>(patch, stage, scratch);
      case 4:
        return sweep_at<4, equations>(patch, stage, scratch);
      case 6:
        return sweep_at<6, equations>(patch, stage, scratch);
      default:
        return sweep_at<8, equations>(patch, stage, scratch);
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
