#include <rswe/kernel/instruction_set.h>
#include <rswe/stepping/tracers/tracer_pass.h>

namespace rswe::stepping
{
  TracerPass::TracerPass(const int index, const Surroundings &around)
    : ranges(around.water.patch.inner.size[1]),
      index(index),
      water(around.water),
      tracer(water.patch.problem.tracers[index]),
      view(around.view),
      functions(kernel::tracer_functions(water.patch.problem.settings.instruction_set)),
      data(tracer, water.patch, around.terms.forcing),
      edges(water.patch, around.interfaces),
      increment(1, water.patch.inner)
  {
    if (tracer.diffusivity > 0)
      diffusion = NodeArray<double>(kernel::diffusion::count, water.patch.outer);
    if (around.fronts != nullptr)
      fronts.emplace(tracer, water, *around.fronts,
                     view.source || view.has_relaxation || tracer.source || tracer.decay > 0);
  }

  kernel::TracerView TracerPass::view_of(const bool holds_content)
  {
    return {water.array(state::Array::swept),
            water.mask.smooth_nodes(),
            water.array(state::Array::carried),
            index,
            holds_content,
            tracer.diffusivity,
            diffusion.view()};
  }

  void TracerPass::find_diffusion(const Stage &stage, const kernel::SideLines<double> &lines)
  {
    functions.find_diffusion(view, view_of(!stage.starts_step), kernel::scratch_of_thread<double>());
    edges.add_jumps({water, lines, twins, index, !stage.starts_step}, diffusion.view());
  }

  void TracerPass::before_sweep(const Stage &stage, const kernel::SideLines<double> &lines)
  {
    ledger.additions.clear();
    ledger.inflow = ledger.forcing = 0;
    ledger.incoming = {};
    data.update(stage.time);

    const Concentrations c = {water, lines, twins, index, !stage.starts_step};
    edges.read(c, data, diffusion.view(), ledger);
    add_pourings(c);
    if (fronts)
      fronts->apply(stage.of_fronts, c, data, ledger);
    ledger.forcing += functions.advance(
      view, {stage, view_of(!stage.starts_step), increment.view(), data.source.view(), tracer.decay},
      kernel::scratch_of_thread<double>());
  }

  /// The kernel gives all water of the forcing the concentration of its place, so this adds the difference.
  void TracerPass::add_pourings(const Concentrations &c)
  {
    data.for_each_pouring(
      [&](const int i, const int j, const double rise, const double value)
      {
        ledger.incoming.add(value);
        if (!water.mask.is_smooth(i, j))
          return;
        const double rate = rise * (value - c.at(i, j));
        ledger.additions.push_back({i, j, water.patch.jacobian(i, j) * rate});
        ledger.forcing += water.patch.area(i, j) * rate;
      });
  }

  void TracerPass::after_sweep(const Stage &stage, const NodeView<double> *penalties)
  {
    edges.finish(penalties, ledger);

    // A stage is linear in the tendency, so terms can be added to what the kernel has made of the rest.
    const NodeView<double> contents = water.array(state::Array::carried);
    for (const auto &[i, j, rate] : ledger.additions)
    {
      contents(index, i, j) += stage.b * stage.dt * rate;
      if (stage.keeps != kernel::Keeps::nothing)
        increment(0, i, j) += stage.dt * rate;
    }
    if (!stage.ends_step)
      return;
    is_sound = functions.finish(view, view_of(true), ranges.data());
    find_ranges_of_fronts();
  }

  void TracerPass::diffuse_at_fronts(const double dt, const kernel::SideLines<double> &lines)
  {
    fronts.value().diffuse(dt, {water, lines, twins, index, false});
    find_ranges_of_fronts();
  }

  void TracerPass::find_ranges_of_fronts()
  {
    if (fronts)
      fronts->for_each_cell(
        [&, values = water.array(state::Array::carried)](const int i, const int j)
        {
          const double value = values(index, i, j);
          is_sound = is_sound && std::isfinite(value);
          if (water.is_wet(i, j))
            ranges[j] = {std::min(ranges[j].lowest, value), std::max(ranges[j].highest, value)};
        });
  }
}
