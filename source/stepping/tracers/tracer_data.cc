#include <rswe/stepping/tracers/tracer_data.h>

namespace rswe::stepping
{
  TracerData::Samples::Samples(const Field<double> &field, const grid::Patch &patch, std::vector<Node> nodes)
    : nodes(std::move(nodes)), values(this->nodes.size()), is_steady(field.is_steady())
  {
    std::vector<Place> places;
    for (const auto &[i, j] : this->nodes)
      places.push_back({patch.coordinates(i, j), patch.rest_depth(i, j)});
    if (!places.empty())
      sampler = field.sampler(places);
  }

  bool TracerData::Samples::update(const double time)
  {
    if (!sampler)
      return false;
    sampler->evaluate(time, 0, values.size(), values.data());
    if (is_steady)
      sampler.reset();
    return true;
  }

  TracerData::TracerData(const Tracer &tracer, const grid::Patch &patch, const PatchForcing &forcing)
    : patch(patch)
  {
    if (tracer.source)
    {
      std::vector<Node> nodes;
      patch.for_each_active([&](const int i, const int j) { nodes.push_back({i, j}); });
      source_samples.emplace(*tracer.source, patch, std::move(nodes));
      source = NodeArray<Real>(1, patch.inner, patch.precision());
    }

    for (const grid::Edge &edge : patch.edges)
    {
      std::vector<Node> nodes;
      for (const grid::EdgeNode &node : edge.nodes)
        nodes.push_back({node.i, node.j});
      edges.emplace_back(*tracer.of_boundaries.at(edge.boundary_id), patch, std::move(nodes));
      of_sides[edge.side].resize(patch.inner.size[mesh::edge_direction(edge.side)]);
    }

    for (const PatchForcing::Pouring &pouring : forcing.pourings)
      if (const auto own = tracer.of_forcings.find(pouring.forcing); own != tracer.of_forcings.end())
        pourings.emplace_back(&pouring, Samples(*own->second, patch, pouring.nodes));
  }

  void TracerData::update(const double time)
  {
    if (source_samples && source_samples->update(time))
    {
      of_source = {};
      for (std::size_t n = 0; n < source_samples->nodes.size(); ++n)
      {
        const auto &[i, j] = source_samples->nodes[n];
        source.set(0, i, j, source_samples->values[n]);
        of_source.add(source(0, i, j));
      }
    }
    for (std::size_t e = 0; e < edges.size(); ++e)
      if (const grid::Edge &edge = patch.edges[e]; edges[e].update(time))
        for (std::size_t n = 0; n < edge.nodes.size(); ++n)
          of_sides[edge.side][edge.nodes[n].along] = edges[e].values[n];
    for (auto &[pouring, samples] : pourings)
      samples.update(time);
  }
}
