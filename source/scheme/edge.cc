#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/scheme/edge.h>

namespace rswe::scheme
{
  namespace
  {
    Vec2 outward_normal(const mesh::Basis &basis, const int side)
    {
      const int d = mesh::normal_direction(side);
      return mesh::outward_sign(side) / norm(basis.tangent(1 - d)) * basis.area_normal(d);
    }
  }

  Box nodes_on_side(const Box &box, const int side)
  {
    const int d = mesh::normal_direction(side);
    Box line = box;
    line.first[d] = mesh::is_upper(side) ? box.end(d) - 1 : box.first[d];
    line.size[d] = 1;
    return line;
  }

  NodeArray<double> interface_frames(const Context &context, const TileNodes &tile_nodes, const int side)
  {
    const int d = mesh::normal_direction(side);
    NodeArray<double> frames(kernel::frame::count, {{0, 0}, {tile_nodes.inner.size[1 - d], 1}});
    const auto set = [&](const int i, const int j)
    {
      const mesh::Basis &basis = tile_nodes.basis(i, j);
      const Vec2 n = outward_normal(basis, side), m = {n.y, -n.x};
      const int along = d == 0 ? j : i;
      frames(kernel::frame::inverse_normal, along, 0) = 1 / dot(n, basis.tangent(d));
      frames(kernel::frame::skew, along, 0) = dot(m, basis.tangent(d));
      frames(kernel::frame::inverse_tangent, along, 0) = 1 / dot(m, basis.tangent(1 - d));
      frames(kernel::frame::background, along, 0) = dot(n, context.background_velocity);
    };
    nodes_on_side(tile_nodes.inner, side).for_each(set);
    return frames;
  }

  Edge::Edge(const Problem &problem, const Tile &tile, const TileNodes &tile_nodes, const int side)
    : side(side),
      boundary_id(problem.domain.blocks[tile.block].sides[side].boundary_id),
      boundary(&problem.boundaries.at(boundary_id)),
      context(problem.context)
  {
    const mesh::Block &block = problem.domain.blocks[tile.block];
    const int d = mesh::normal_direction(side);
    const double end_weight = block.derivative(d, problem.domain.order).weight(0);
    const sbp::Derivative along_edge = block.derivative(1 - d, problem.domain.order);

    std::vector<Place> places;
    const auto add_node = [&](const int i, const int j)
    {
      if (!tile_nodes.is_wet(i, j))
        return;
      const int along = d == 0 ? j : i;
      const mesh::Basis &basis = tile_nodes.basis(i, j);
      const double spacing = norm(basis.tangent(1 - d));
      const Vec2 n = outward_normal(basis, side), m = {n.y, -n.x};
      const auto up = [&](const Vec2 &v) { return Vec2{dot(v, basis.dual(0)), dot(v, basis.dual(1))}; };
      places.push_back(tile_nodes.place(i, j));
      nodes.push_back({i, j, along, places.back(), n, up(n), up(m), basis.covariant(n), basis.covariant(m),
                       basis.jacobian(), spacing / (basis.jacobian() * end_weight),
                       spacing * along_edge.weight(tile.box.first[1 - d] + along)});
    };
    nodes_on_side(tile_nodes.inner, side).for_each(add_node);
    steady_states.resize(nodes.size());
    if (boundary->condition->is_closed() || nodes.empty())
      return;
    sampler = boundary->data->sampler(places);
    sampler->evaluate(context.start_time, 0, nodes.size(), steady_states.data());
    if (!boundary->data->is_steady())
      steady_states.clear();
  }

  void Edge::data(const double time, const NodeView<double> &potential,
                  std::vector<boundary::Trace<double>> &traces) const
  {
    thread_local std::vector<State> evaluated;
    if (steady_states.size() != nodes.size())
    {
      evaluated.resize(nodes.size());
      sampler->evaluate(time, 0, nodes.size(), evaluated.data());
    }
    const std::vector<State> &states = steady_states.size() == nodes.size() ? steady_states : evaluated;

    const double g = context.gravity;
    const bool is_linear = context.model == Model::linear;
    const bool is_incoming_wave = boundary->condition->admits_waves() && !boundary->data->has_velocity();
    const bool adds_barometer =
      potential && boundary->adds_inverse_barometer && !boundary->data->includes_inverse_barometer();
    traces.resize(nodes.size());
    for (std::size_t n = 0; n < nodes.size(); ++n)
    {
      const EdgeNode &node = nodes[n];
      const auto &[elevation, velocity] = states[n];
      const double rest_depth = node.place.depth;
      boundary::Trace<double> &trace = traces[n];
      trace = {elevation, dot(velocity, node.normal), dot(velocity, node.tangent()), rest_depth, g};
      if (is_incoming_wave)
        trace.u_n = is_linear ? -elevation * std::sqrt(g / rest_depth)
                              : -2 * g * elevation / (trace.wave_speed() + std::sqrt(g * rest_depth));
      if (adds_barometer)
        trace.elevation -= potential(0, node.i, node.j) / g;

      if (!is_linear && trace.depth() <= 0 && !boundary->condition->is_closed())
        throw Error(time == context.start_time ? Status::bad_input : Status::run_failed,
                    concat(boundary->origin.prefix(), "at t = ", time,
                           " the boundary data has the elevation ", trace.elevation, " at ",
                           context.surface.describe(node.place.coordinates), ", where the water is ",
                           rest_depth,
                           " deep.\nNothing may dry: lower the data, or raise Bathymetry/Minimum depth."));
    }
  }
}
