#include <rswe/grid/edge.h>
#include <rswe/stepping/nesting/rim_data.h>

#include <algorithm>

namespace rswe::stepping
{
  class RimData::OfTracer : public Field<double>
  {
  public:
    OfTracer(const RimData &rim, const std::size_t number) : rim(rim), number(number) {}

    double value(const Place &place, const double time) const override
    {
      double found = 0;
      sampler({place})->evaluate(time, 0, 1, &found);
      return found;
    }

    std::unique_ptr<Sampler<double>> sampler(const std::vector<Place> &places) const override
    {
      return make_sampler<double>(
        places,
        [&](const Place &place) {
          return rim.numbers.at({place.coordinates.x, place.coordinates.y});
        },
        [this](const double time)
        {
          return [this, of_all = rim.weights(time, 4), of_two = rim.weights(time, 2)](const std::size_t place)
          { return rim.interpolate_tracer(number, place, of_all, of_two); };
        });
    }

  private:
    const RimData &rim;
    std::size_t number;
  };

  RimData::RimData(const mesh::Domain &domain, const unsigned int id, const bool is_linear)
    : is_linear(is_linear)
  {
    for (std::size_t b = 0; b < domain.blocks.size(); ++b)
      for (int side = 0; side < mesh::n_sides; ++side)
      {
        const mesh::Block &block = domain.blocks[b];
        if (!block.is_boundary(side) || block.sides[side].boundary_id != id)
          continue;
        const Box line = grid::nodes_on_side({{0, 0}, {block.size[0], block.size[1]}}, side);
        for (const mesh::NodeGeometry &node : mesh::sample_geometry(domain, static_cast<int>(b), line))
          if (numbers.emplace(std::pair(node.coordinates.x, node.coordinates.y), coordinates.size()).second)
            coordinates.push_back(node.coordinates);
      }
  }

  void RimData::add(const double time, std::vector<Water> sample, std::vector<Concentrations> tracers)
  {
    if (samples.empty())
      at_start = sample;
    // Samples that lie much closer together than the latest two would magnify any noise.
    for (std::size_t n = 1; n < samples.size();)
      if (samples[n - 1].time - samples[n].time < 0.2 * (time - samples.front().time))
        samples.erase(samples.begin() + static_cast<std::ptrdiff_t>(n));
      else
        ++n;
    samples.push_front({time, std::move(sample), std::move(tracers)});
    samples.resize(std::min<std::size_t>(samples.size(), 4));
  }

  Tracer::Values RimData::tracer(const std::size_t number) const
  {
    return std::make_shared<OfTracer>(*this, number);
  }

  void RimData::restart_at(const double time)
  {
    samples.resize(1);
    samples.front().time = time;
  }

  double RimData::change_since_start(const double gravity) const
  {
    double largest = 0;
    for (std::size_t p = 0; p < at_start.size(); ++p)
    {
      const Water &then = at_start[p], &now = samples.front().waters[p];
      largest = std::max({largest, std::abs(now.depth - then.depth),
                          std::abs(now.state.elevation - then.state.elevation),
                          norm(now.state.velocity - then.state.velocity) * std::sqrt(now.depth / gravity)});
    }
    return largest;
  }

  std::vector<double> RimData::stored() const
  {
    std::vector<double> values;
    for (const Sample &sample : samples)
    {
      values.push_back(sample.time);
      for (const auto &[state, depth] : sample.waters)
        values.insert(values.end(), {state.elevation, state.velocity.x, state.velocity.y, depth});
    }
    return values;
  }

  std::vector<double> RimData::stored_tracer(const std::size_t number) const
  {
    std::vector<double> stored;
    for (const Sample &sample : samples)
    {
      const auto &[values, lowest, highest] = sample.tracers[number];
      stored.insert(stored.end(), {lowest, highest});
      stored.insert(stored.end(), values.begin(), values.end());
    }
    return stored;
  }

  void RimData::restore(const std::vector<double> &stored)
  {
    RSWE_ASSERT(stored.size() % (1 + 4 * coordinates.size()) == 0);
    const std::vector<Concentrations> present =
      samples.empty() ? std::vector<Concentrations>() : samples.front().tracers;
    samples.clear();
    for (auto next = stored.begin(); next != stored.end();)
      for (Sample &sample = samples.emplace_back(Sample{*next++, {}, present});
           sample.waters.size() < coordinates.size(); next += 4)
        sample.waters.push_back({{next[0], {next[1], next[2]}}, next[3]});
  }

  void RimData::restore_tracer(const std::size_t number, const std::vector<double> &stored)
  {
    RSWE_ASSERT(stored.size() == samples.size() * (2 + coordinates.size()));
    const double *next = stored.data();
    for (Sample &sample : samples)
    {
      sample.tracers[number] = {{next + 2, next + 2 + coordinates.size()}, next[0], next[1]};
      next += 2 + coordinates.size();
    }
  }

  std::array<double, 4> RimData::weights(const double time, const std::size_t count) const
  {
    std::array<double, 4> found = {};
    for (std::size_t a = 0; a < std::min(count, samples.size()); ++a)
    {
      found[a] = 1;
      for (std::size_t b = 0; b < std::min(count, samples.size()); ++b)
        if (b != a)
          found[a] *= (time - samples[b].time) / (samples[a].time - samples[b].time);
    }
    return found;
  }

  std::size_t RimData::n_wet_samples(const std::size_t place) const
  {
    std::size_t n_wet = 0;
    while (n_wet < samples.size() && samples[n_wet].waters[place].depth > 0)
      ++n_wet;
    return n_wet;
  }

  RimData::Water RimData::interpolate(const std::size_t place, const std::array<double, 4> &of_all,
                                      const std::array<double, 4> &of_two) const
  {
    // The elevation of a dry sample is the bed's, and must not leak into that of the water.
    const std::size_t n_wet = n_wet_samples(place);
    const Water &latest = samples.front().waters[place];
    if (n_wet < 2)
      return n_wet == 1 || samples.size() == 1 ? latest : samples[1].waters[place];

    // Sums of differences keep a constant to the last bit.
    const std::array<double, 4> &chosen = n_wet == samples.size() ? of_all : of_two;
    Water sum = latest;
    for (std::size_t n = 1; n < n_wet; ++n)
    {
      const auto &[state, depth] = samples[n].waters[place];
      sum = {{sum.state.elevation + chosen[n] * (state.elevation - latest.state.elevation),
              sum.state.velocity + chosen[n] * (state.velocity - latest.state.velocity)},
             sum.depth + chosen[n] * (depth - latest.depth)};
    }
    return sum;
  }

  /// It takes the same samples as interpolate() does, and keeps within the ranges that the parent had at
  /// both ends of its last step.
  double RimData::interpolate_tracer(const std::size_t number, const std::size_t place,
                                     const std::array<double, 4> &of_all,
                                     const std::array<double, 4> &of_two) const
  {
    const auto sampled = [&](const std::size_t n) { return samples[n].tracers[number].values[place]; };
    const std::size_t n_wet = n_wet_samples(place);
    const std::array<double, 4> &chosen = n_wet == samples.size() ? of_all : of_two;
    double sum = sampled(n_wet == 0 && samples.size() > 1 ? 1 : 0);
    for (std::size_t n = 1; n < n_wet; ++n)
      sum += chosen[n] * (sampled(n) - sampled(0));
    const Concentrations &latest = samples.front().tracers[number],
                         &earlier = samples[samples.size() > 1 ? 1 : 0].tracers[number];
    return std::clamp(sum, std::min(latest.lowest, earlier.lowest),
                      std::max(latest.highest, earlier.highest));
  }

  State RimData::as_data(const Water &parent, const double rest_depth) const
  {
    // A film on the parent's hillside must not fill a gully that only the child has.
    const double depth = rest_depth + (is_linear ? 0 : parent.state.elevation);
    if (!(parent.depth > least_share_of_depth * std::max(depth, 0.)))
      return {NAN, {}};
    // Where the child is deeper, it keeps the parent's transport.
    return {parent.state.elevation, parent.depth / std::max(depth, parent.depth) * parent.state.velocity};
  }

  State RimData::value(const Place &place, const double time) const
  {
    State state;
    sampler({place})->evaluate(time, 0, 1, &state);
    return state;
  }

  std::unique_ptr<Sampler<State>> RimData::sampler(const std::vector<Place> &places) const
  {
    using Kept = std::pair<std::size_t, double>;
    return make_sampler<State>(
      places,
      [&](const Place &place) {
        return Kept(numbers.at({place.coordinates.x, place.coordinates.y}), place.depth);
      },
      [this](const double time)
      {
        return [this, of_all = weights(time, 4), of_two = weights(time, 2)](const Kept &node)
        { return as_data(interpolate(node.first, of_all, of_two), node.second); };
      });
  }
}
