#include <rswe/kernel/instruction_set.h>
#include <rswe/stepping/tracers/tracer_pass.h>

namespace rswe::stepping
{
  namespace
  {
    /// All tracers of a patch follow its sweep at once, so each needs scratch of its own.
    void *scratch_of_tracer(const std::size_t index, const Precision precision)
    {
      thread_local std::map<Precision, std::vector<std::shared_ptr<void>>> of_precisions;
      std::vector<std::shared_ptr<void>> &memory = of_precisions[precision];
      while (memory.size() <= index)
        memory.push_back(allocate_zeroed(kernel::scratch_bytes<Real>));
      return memory[index].get();
    }

    /// Smooth water is, unless it is still.
    bool is_swept(const kernel::PatchView &view, const int i, const int j)
    {
      const Strip *strip = view.strips + view.first_strip[j];
      while (strip->end <= i)
        ++strip;
      return has_water(strip->path);
    }
  }

  TracerPass::TracerPass(const int index, const Surroundings &around)
    : ranges(around.water.patch.inner.size[1]),
      index(index),
      water(around.water),
      tracer(water.patch.problem.tracers[index]),
      view(around.view),
      functions(
        kernel::tracer_functions(water.patch.problem.settings.instruction_set, water.patch.precision())),
      data(tracer, water.patch, around.terms.forcing),
      edges(water.patch, around.interfaces),
      increment(1, water.patch.inner, water.patch.precision())
  {
    if (tracer.diffusivity > 0)
      diffusion = NodeArray<Real>(kernel::diffusion::count, water.patch.outer, water.patch.precision());
    if (around.fronts != nullptr)
      fronts.emplace(tracer, water, *around.fronts,
                     view.source || view.has_relaxation || tracer.source || tracer.decay > 0);
  }

  kernel::TracerView TracerPass::view_of_tracer()
  {
    return {water.array(state::Array::swept),
            water.mask.smooth_nodes(),
            water.array(state::Array::carried),
            index,
            tracer.diffusivity,
            diffusion.view()};
  }

  void TracerPass::find_diffusion(const kernel::SideLines<Real> &lines)
  {
    functions.find_diffusion(view, view_of_tracer(),
                             kernel::scratch_of_thread<Real>(water.patch.precision()));
    edges.add_jumps({water, lines, twins, index}, diffusion.view());
  }

  void TracerPass::before_sweep(const Stage &stage, const kernel::SideLines<Real> &lines)
  {
    ledger.additions.clear();
    ledger.inflow = ledger.forcing = 0;
    ledger.incoming = {};
    data.update(stage.time);

    const Concentrations c = {water, lines, twins, index};
    edges.read(c, data, diffusion.view(), ledger);
    add_pourings(c);
    if (fronts)
      fronts->apply(stage.of_fronts, c, data, ledger);
    scratch = scratch_of_tracer(index, water.patch.precision());
    functions.start(
      view, {stage, view_of_tracer(), increment.view(), data.source.view(), tracer.decay, ranges.data()},
      scratch);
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

  void TracerPass::after_sweep(const Stage &stage, const NodeView<Real> *penalties)
  {
    const kernel::TracerResult result = functions.finish(view, scratch);
    ledger.forcing += result.forcing;
    is_sound = result.is_sound;
    edges.finish(penalties, ledger);

    // A stage is linear in the tendency, so terms can be added to what the kernel has made of the rest.
    const NodeView<Real> values = water.array(state::Array::carried);
    for (const auto &[i, j, rate] : ledger.additions)
    {
      if (water.mask.is_smooth(i, j) && !is_swept(view, i, j))
        continue;
      const double column =
        water.patch.jacobian(i, j) * (water.patch.rest_depth(i, j) + water.elevation(i, j));
      values.add(index, i, j, column != 0 ? stage.b * stage.dt * rate / column : 0);
      if (stage.keeps != kernel::Keeps::nothing)
        increment.add(0, i, j, stage.dt * rate);
      if (stage.ends_step)
        widen_range(i, j);
    }
    if (stage.ends_step)
      widen_ranges_by_fronts();
  }

  void TracerPass::diffuse_at_fronts(const double dt, const kernel::SideLines<Real> &lines)
  {
    fronts.value().diffuse(dt, {water, lines, twins, index});
    widen_ranges_by_fronts();
  }

  void TracerPass::widen_range(const int i, const int j)
  {
    const double value = water.array(state::Array::carried)(index, i, j);
    is_sound = is_sound && std::isfinite(value);
    if (water.is_wet(i, j))
      ranges[j] = {std::min(ranges[j].lowest, value), std::max(ranges[j].highest, value)};
  }

  void TracerPass::widen_ranges_by_fronts()
  {
    if (fronts)
      fronts->for_each_cell([&](const int i, const int j) { widen_range(i, j); });
  }
}
