#include <rswe/base/smooth_in_time.h>
#include <rswe/base/text.h>
#include <rswe/equations/thermal.h>
#include <rswe/forcing/atmosphere.h>
#include <rswe/forcing/relaxation.h>
#include <rswe/forcing/river.h>
#include <rswe/kernel/fronts.h>
#include <rswe/stepping/forcing_term.h>

#include <algorithm>

namespace rswe::stepping
{
  namespace
  {
    constexpr int n_layers = kernel::BlendTask::n_layers;

    /// Finds the targets of a term in layer 0, one after another.
    class LayerWalk
    {
    public:
      LayerWalk(const std::vector<kernel::BlendTask::Chunk> &chunks, const int width)
        : chunks(chunks), width(width)
      {
      }

      std::size_t index_of(const ForcingTerm::Node &node)
      {
        if (node[1] != chunks[present].j || node[0] >= chunks[present].i + width)
          ++present;
        return present * n_layers * width + (node[0] - chunks[present].i);
      }

    private:
      const std::vector<kernel::BlendTask::Chunk> &chunks;
      int width;
      std::size_t present = 0;
    };
  }

  ForcingTerm::ForcingTerm(const grid::Patch &patch, const Field<Source> &field,
                           const std::vector<mesh::NodeGeometry> &geometry)
    : patch(patch), field(field)
  {
    if (const auto *river = dynamic_cast<const forcing::River *>(&field))
    {
      has.mass = true;
      std::vector<double> densities;
      for (const auto &[block, i, j, density] : river->mouth)
        if (block == patch.tile.block && patch.tile.box.contains(i, j))
        {
          targets.push_back({i - patch.tile.box.first[0], j - patch.tile.box.first[1]});
          densities.push_back(density);
        }
      if (!densities.empty())
        sampler = river->sampler_of(std::move(densities));
    }
    else
      find_targets(geometry);
    list_outputs();
  }

  void ForcingTerm::find_targets(const std::vector<mesh::NodeGeometry> &geometry)
  {
    const auto *forcing = dynamic_cast<const forcing::Interface *>(&field);
    const auto *sponge = dynamic_cast<const forcing::Relaxation *>(&field);
    const forcing::Interface::Parts parts =
      forcing != nullptr ? forcing->parts() : forcing::Interface::Parts{true};
    if (!parts.source && !parts.potential)
      return;
    has = {parts.source, parts.source, parts.source && sponge == nullptr, parts.potential,
           sponge != nullptr && patch.problem.is_thermal()};
    if (const auto *air = dynamic_cast<const forcing::Atmosphere *>(&field))
      has = {air->adds_water(), false, parts.source && !air->adds_water(), parts.potential, false};
    matters_on_dry_ground = forcing == nullptr || forcing->adds_water() || parts.damping;

    // The potential is differentiated, and the faces of fronts read sources, so the halo needs those too.
    std::vector<Place> places;
    (parts.potential || patch.problem.has_flooding() ? patch.outer : patch.inner)
      .for_each(
        [&](const int i, const int j)
        {
          const mesh::NodeGeometry &node = geometry[patch.outer.index(i, j)];
          const Place place = {node.coordinates, patch.rest_depth(i, j)};
          if (patch.is_land(i, j) || (forcing != nullptr && !forcing->acts_at(place)))
            return;
          places.push_back(place);
          targets.push_back({i, j});
          if (has.acceleration || has.stress)
            bases.push_back(node.basis);
          if (has.pull)
            rates.push_back(forcing->damping(place).relaxation);
        });
    if (places.empty())
      return;
    targets.shrink_to_fit();
    bases.shrink_to_fit();
    sampler = field.sampler(places);
    if (has.pull && sponge->target_buoyancy() != nullptr)
      buoyancy = sponge->target_buoyancy()->sampler(places);
  }

  void ForcingTerm::list_outputs()
  {
    const auto list =
      [&](const bool is_there, const ForcingArrays::Member array, const std::vector<int> &components)
    {
      for (const int component : is_there ? components : std::vector<int>())
        outputs.push_back({array, component});
    };
    list(has.mass, &ForcingArrays::source, {source::mass});
    list(has.acceleration, &ForcingArrays::source, {source::acceleration_q, source::acceleration_r});
    list(has.stress, &ForcingArrays::source, {source::stress_q, source::stress_r});
    list(has.potential, &ForcingArrays::potential, {0});
    list(has.pull, &ForcingArrays::pull, {pull::depth, pull::content});
  }

  bool ForcingTerm::adds_to(const ForcingArrays::Member array) const
  {
    return std::any_of(outputs.begin(), outputs.end(),
                       [&](const Output &output) { return output.array == array; });
  }

  template <typename Visit>
  void ForcingTerm::evaluate(const double time, const std::size_t begin, const std::size_t end,
                             const Visit &visit) const
  {
    constexpr std::size_t batch = 256;
    std::array<Source, batch> values;
    std::array<double, batch> contrasts;
    const auto parts = has;
    for (std::size_t first = begin; first < end; first += batch)
    {
      const std::size_t count = std::min(batch, end - first);
      sampler->evaluate(time, first, count, values.data());
      if (parts.pull)
        find_contrasts(time, first, count, contrasts.data());
      for (std::size_t n = first; n < first + count; ++n)
      {
        const Source &value = values[n - first];
        auto put = visit(n);
        const auto put_vector = [&](const int component, const Vec2 &vector)
        {
          const Vec2 covariant = bases[n].covariant(vector);
          put(&ForcingArrays::source, component, covariant.x);
          put(&ForcingArrays::source, component + 1, covariant.y);
        };
        if (parts.mass)
          put(&ForcingArrays::source, source::mass, value.mass);
        if (parts.acceleration)
          put_vector(source::acceleration_q, value.acceleration);
        if (parts.stress)
          put_vector(source::stress_q, value.stress);
        if (parts.potential)
          put(&ForcingArrays::potential, 0, value.potential);
        if (parts.pull)
        {
          // A sponge's source of mass is its rate times the elevation of its target.
          const double of_depth = rates[n] * patch.rest_depth(targets[n][0], targets[n][1]) + value.mass;
          put(&ForcingArrays::pull, pull::depth, of_depth);
          put(&ForcingArrays::pull, pull::content, of_depth * contrasts[n - first]);
        }
      }
      for (std::size_t n = 0; n < count && rises != nullptr; ++n)
        rises[first + n] = values[n].mass;
    }
  }

  [[gnu::noinline]] void ForcingTerm::find_contrasts(const double time, const std::size_t first,
                                                     const std::size_t count, double *contrasts) const
  {
    const Context &context = patch.problem.context;
    std::vector<double> buoyancies(count, context.gravity);
    if (buoyancy)
      buoyancy->evaluate(time, first, count, buoyancies.data());
    for (std::size_t n = 0; n < count; ++n)
    {
      const auto [i, j] = targets[first + n];
      if (!(buoyancies[n] > 0) || !std::isfinite(buoyancies[n]))
        throw Error(time == context.start_time ? Status::bad_input : Status::run_failed,
                    concat("at t = ", time, " the target of a sponge has the buoyancy ", buoyancies[n],
                           " at ", context.surface.describe(patch.coordinates(i, j)),
                           ".\n  It takes the place of the gravity, in m/s^2, and must be positive."));
      contrasts[n] = equations::Thermal::contrast_of_buoyancy(buoyancies[n], context.gravity);
    }
  }

  template <typename Scalar>
  [[gnu::flatten]] void ForcingTerm::add_range(const double time, const std::size_t begin,
                                               const std::size_t end, ForcingArrays &arrays) const
  {
    const NodeView<Scalar> sources = arrays.source.view().as<Scalar>(),
                           potentials = arrays.potential.view().as<Scalar>(),
                           pulls = arrays.pull.view().as<Scalar>();
    evaluate(time, begin, end,
             [&](const std::size_t n)
             {
               // The components of a node lie a chunk apart, so its place among the sources is found only
               // once.
               const int i = targets[n][0], j = targets[n][1];
               Scalar *const of_node = sources ? &sources(0, i, j) : nullptr;
               return [&, i, j, of_node](const ForcingArrays::Member array, const std::ptrdiff_t component,
                                         const double value)
               {
                 Scalar &sum =
                   array == &ForcingArrays::source      ? of_node[component * chunk_of(sources.precision)]
                   : array == &ForcingArrays::potential ? potentials(0, i, j)
                                                        : pulls(static_cast<int>(component), i, j);
                 sum += static_cast<Scalar>(value);
               };
             });
  }

  void ForcingTerm::add(const double time, const NodeView<const std::uint8_t> &roles,
                        ForcingArrays &arrays) const
  {
    const auto add_part = patch.precision() == Precision::floats ? &ForcingTerm::add_range<float>
                                                                 : &ForcingTerm::add_range<double>;
    if (!roles || matters_on_dry_ground)
      return (this->*add_part)(time, 0, targets.size(), arrays);

    const auto is_near_water = [&](const Node &node)
    { return (roles(0, node[0], node[1]) & kernel::role::near_water) != 0; };
    const auto first = targets.begin(), last = targets.end();
    for (auto begin = first, end = first; end != last;)
    {
      begin = std::find_if(end, last, is_near_water);
      end = std::find_if_not(begin, last, is_near_water);
      (this->*add_part)(time, begin - first, end - first, arrays);
    }
  }

  void ForcingTerm::list_chunks()
  {
    const int width = chunk_of(patch.precision());
    for (const auto &[i, j] : targets)
      if (chunks.empty() || j != chunks.back().j || i >= chunks.back().i + width)
        chunks.push_back({round_down(i, width), j});
    for (Output &output : outputs)
      output.layers.resize(chunks.size() * n_layers * width);
  }

  void ForcingTerm::evaluate_knot(const int k)
  {
    const std::ptrdiff_t width = chunk_of(patch.precision());
    const bool keeps_rest = keeps_rests();
    LayerWalk walk(chunks, chunk_of(patch.precision()));
    evaluate(piece.knot(k), 0, targets.size(),
             [&](const std::size_t n)
             {
               return [=, output = outputs.begin(), index = walk.index_of(targets[n]) + k * width](
                        ForcingArrays::Member /*array*/, int /*component*/, const double value) mutable
               {
                 float *const layer = &output++->layers[index];
                 layer[0] = static_cast<float>(value);
                 if (keeps_rest)
                   layer[n_layers / 2 * width] = static_cast<float>(value - layer[0]);
               };
             });
  }

  void ForcingTerm::prepare(const double time, const double step)
  {
    weights.reset();
    if (!smoothness.holds_at(time))
      smoothness = smoothness_of(field, time);
    const std::optional<TimePiece> wanted = TimePiece::around(time, step, smoothness, n_layers);
    if (!wanted)
      return;

    if (chunks.empty())
      list_chunks();
    if (!(*wanted == piece))
    {
      piece = *wanted;
      for (int k = 0; k < piece.n_knots; ++k)
        evaluate_knot(k);
    }
    const auto of_knots = piece.weights(time);
    weights.emplace();
    std::copy_n(of_knots.begin(), piece.n_knots, weights->begin());
    if (keeps_rests())
      std::copy_n(of_knots.begin(), piece.n_knots, weights->begin() + n_layers / 2);
  }

  void ForcingTerm::blend(const ForcingArrays::Member array, const ForcingArrays &base,
                          ForcingArrays &arrays) const
  {
    kernel::BlendTask task = {chunks.data(), chunks.size(), nullptr, {}, {}, {}};
    std::copy(weights->begin(), weights->end(), task.weights);
    const kernel::Blend blend_chunks =
      kernel::blend_function(patch.problem.settings.instruction_set, patch.precision());
    for (const Output &output : outputs)
      if (output.array == array)
      {
        task.layers = output.layers.data();
        task.result = (arrays.*array).view().from_component(output.component);
        if (base.*array)
          task.base = (base.*array).view().from_component(output.component);
        blend_chunks(task);
      }

    if (rises == nullptr || array != &ForcingArrays::source)
      return;
    const std::size_t width = chunk_of(patch.precision());
    LayerWalk walk(chunks, chunk_of(patch.precision()));
    for (std::size_t n = 0; n < targets.size(); ++n)
    {
      const float *const of_mass = &outputs.front().layers[walk.index_of(targets[n])];
      rises[n] = 0;
      for (int layer = 0; layer < n_layers; ++layer)
        rises[n] += task.weights[layer] * of_mass[layer * width];
    }
  }
}
