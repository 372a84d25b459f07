#include <rswe/base/text.h>
#include <rswe/boundary/interface.h>
#include <rswe/scheme/edge.h>

namespace rswe::scheme
{
  Edge::Edge(const Problem &problem, const Tile &tile, const TileNodes &tile_nodes, const int side)
    : side(side), context(problem.context)
  {
    const mesh::Block &block = problem.domain.blocks[tile.block];
    const int d = mesh::normal_direction(side);
    const double end_weight = block.derivative(d, problem.domain.order).weight(0);
    const sbp::Derivative along_edge = block.derivative(1 - d, problem.domain.order);

    std::vector<Place> places;
    const int across = mesh::is_upper(side) ? tile.box.size[d] - 1 : 0;
    for (int along = 0; along < tile.box.size[1 - d]; ++along)
    {
      const int i = d == 0 ? across : along, j = d == 0 ? along : across;
      if (!tile_nodes.is_wet(i, j))
        continue;
      const mesh::Basis &basis = tile_nodes.basis(i, j);
      const double spacing = norm(basis.tangent(1 - d));
      const Vec2 n = mesh::outward_sign(side) / spacing * basis.area_normal(d), m = {n.y, -n.x};
      const auto up = [&](const Vec2 &v) { return Vec2{dot(v, basis.dual(0)), dot(v, basis.dual(1))}; };
      places.push_back(tile_nodes.place(i, j));
      nodes.push_back({i, j, along, places.back(), n, up(n), up(m), basis.covariant(n), basis.covariant(m),
                       basis.jacobian(), spacing / (basis.jacobian() * end_weight),
                       spacing * along_edge.weight(tile.box.first[1 - d] + along)});
    }

    boundary_id = block.sides[side].boundary_id;
    if (block.sides[side].is_interface())
      return;
    boundary = &problem.boundaries.at(boundary_id);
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
