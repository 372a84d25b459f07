#include <rswe/boundary/linearization.h>
#include <rswe/equations/thermal.h>
#include <rswe/stepping/boundary_term.h>

namespace rswe::stepping
{
  namespace
  {
    using boundary::Penalty;
    using boundary::Trace;
    using equations::Thermal;

    template <typename Number>
    equations::EdgeState<Number> as_edge_state(const Trace<Number> &trace)
    {
      return {trace.elevation, trace.u_n, trace.u_s, trace.rest_depth};
    }
    template <typename Number>
    equations::EdgePenalty<Number> as_edge_penalty(const Penalty<Number> &penalty)
    {
      return {penalty.s_h, penalty.s_n, penalty.s_s};
    }

    template <typename System>
    void add_to_budget(const Context &context, const grid::EdgeNode *nodes,
                       const std::vector<Trace<double>> &inner, const std::vector<Penalty<double>> &penalties,
                       const NodeView<const Real> &potential, state::Budget &rates)
    {
      double volume = 0, energy = 0, potential_energy = 0;
      for (std::size_t n = 0; n < inner.size(); ++n)
      {
        const grid::EdgeNode &node = nodes[n];
        const double current = dot(context.background_velocity, node.normal);
        const double inflow = node.length * System::volume_inflow(as_edge_state(inner[n]),
                                                                  as_edge_penalty(penalties[n]), current);
        volume += inflow;
        energy += node.length * System::energy_inflow(as_edge_state(inner[n]), as_edge_penalty(penalties[n]),
                                                      context.gravity, current);
        if (potential)
          potential_energy += inflow * potential(0, node.i, node.j);
      }
      rates.energy_forcing += potential_energy;
      rates.energy_boundary += energy;
      rates.volume_inflow += volume;
    }

    /// Writes J k s_h, and the covariant components of k (n s_n + m s_s).
    template <typename Number>
    void write_penalty(const grid::EdgeNode &node, const equations::EdgePenalty<Plain<Number>> &penalty,
                       const NodeView<Number> &penalties)
    {
      const auto &[s_h, s_n, s_s] = penalty;
      penalties.set(unknown::eta, node.along, 0, node.lift * node.jacobian * s_h);
      penalties.set(unknown::u_q, node.along, 0, node.lift * (node.n_down.x * s_n + node.m_down.x * s_s));
      penalties.set(unknown::u_r, node.along, 0, node.lift * (node.n_down.y * s_n + node.m_down.y * s_s));
    }

    /// @name The loops over an edge. They have copies of the views, whose strides then stay in registers.
    /// @{
    template <typename Number>
    [[gnu::flatten]] void read_traces(const grid::EdgeNode *nodes, const NodeView<const Number> state,
                                      const double gravity, std::vector<Trace<Plain<Number>>> &traces)
    {
      for (Trace<Plain<Number>> &trace : traces)
        trace = nodes++->trace(state, gravity);
    }

    template <typename Number>
    [[gnu::flatten]] void write_penalties(const grid::EdgeNode *nodes,
                                          const std::vector<Penalty<Plain<Number>>> &found,
                                          const NodeView<Number> penalties)
    {
      for (const Penalty<Plain<Number>> &penalty : found)
        write_penalty(*nodes++, as_edge_penalty(penalty), penalties);
    }
    /// @}

    /// The @p data as a condition sees it beside water of the @p contrast: with the gravity of that water,
    /// and with the depth that gives it its own pressure.
    Trace<double> at_same_pressure(const Trace<double> &data, const double contrast, const double g)
    {
      const Thermal::Edge<double> outside = {as_edge_state(data),
                                             Thermal::contrast_of_buoyancy(data.gravity, g)};
      return {Thermal::elevation_at_same_pressure(outside, contrast), data.u_n, data.u_s, data.rest_depth,
              Thermal::buoyancy(contrast, g)};
    }

    /// The penalty of an ordinary @p condition for @p inner water of the @p contrast.
    template <typename Number>
    Penalty<Number> penalty_at_contrast(const boundary::Interface &condition, Trace<Number> inner,
                                        const Trace<double> &data, const double contrast, const double g)
    {
      const Trace<double> outer = at_same_pressure(data, contrast, g);
      inner.gravity = outer.gravity;
      Penalty<Number> penalty;
      condition.penalize(&inner, &outer, &penalty, 1);
      return penalty;
    }

    /// A condition takes its gravity and its data as plain numbers. So the derivative by the contrast, which
    /// enters through those, comes from central differences of the fourth order. It has about twelve digits.
    Penalty<Dual> penalty_at_contrast(const boundary::Interface &condition, const Trace<Dual> &inner,
                                      const Trace<double> &data, const Dual &contrast, const double g)
    {
      Penalty<Dual> penalty = penalty_at_contrast(condition, inner, data, contrast.val(), g);
      const Trace<double> plain = {inner.elevation.val(), inner.u_n.val(), inner.u_s.val(), inner.rest_depth};
      constexpr int order = 4;
      const double step = 2e-4 * (1 + contrast.val());
      for (int k = 1; k <= sbp::interior_reach(order) && contrast.dx(0) != 0; ++k)
      {
        const Penalty<double> above =
                                penalty_at_contrast(condition, plain, data, contrast.val() + k * step, g),
                              below =
                                penalty_at_contrast(condition, plain, data, contrast.val() - k * step, g);
        const Dual weight = make_dual(0, sbp::central_coefficient(order, k) * contrast.dx(0) / step);
        penalty.s_h += weight * (above.s_h - below.s_h);
        penalty.s_n += weight * (above.s_n - below.s_n);
        penalty.s_s += weight * (above.s_s - below.s_s);
      }
      return penalty;
    }

    /// Such water has nearly the stiffness of water at rest, which spares an ocean's boundaries the work.
    bool is_calm(const Trace<double> &water)
    {
      constexpr double little = 0.1;
      return std::abs(water.elevation) < little * water.rest_depth &&
             water.u_n * water.u_n + water.u_s * water.u_s <
               little * little * water.gravity * water.rest_depth;
    }
  }

  double energy_inflow(const Context &context, const Vec2 &normal, const Trace<double> &inner,
                       const Penalty<double> &penalty)
  {
    const auto of = [&](const auto system)
    {
      return system.energy_inflow(as_edge_state(inner), as_edge_penalty(penalty), context.gravity,
                                  dot(context.background_velocity, normal));
    };
    return context.model == Model::linear ? of(equations::Linear()) : of(equations::Nonlinear());
  }

  BoundaryTerm::BoundaryTerm(const Problem &problem, const grid::Edge &edge)
    : edge(edge), problem(problem), data(problem, edge)
  {
    for (std::size_t n = 0; n < edge.nodes.size() && !problem.is_linear(); ++n)
    {
      const Trace<double> rest = {0, 0, 0, edge.nodes[n].place.depth, problem.context.gravity};
      if (rest.rest_depth > 0)
        stiffness_at_rest = std::max(stiffness_at_rest, stiffness_of(rest, rest));
    }
  }

  template <typename Number>
  void BoundaryTerm::penalize(const double time, const NodeView<const Number> &state, const state::Mask &mask,
                              const NodeView<const Real> &potential, const NodeView<Number> &penalties,
                              state::Budget &rates) const
  {
    if (problem.is_thermal())
      return penalize_thermal(time, state, potential, penalties, rates);
    std::size_t first = 0;
    for (std::size_t n = 0; n < edge.nodes.size() && mask.has_left_out_nodes(); ++n)
      if (const grid::EdgeNode &node = edge.nodes[n]; !mask.is_smooth(node.i, node.j))
      {
        if (first < n)
          penalize_stretch(first, n, time, state, potential, penalties, rates);
        for (int c = 0; c < unknown::count; ++c)
          penalties.set(c, node.along, 0, 0);
        first = n + 1;
      }
    if (first < edge.nodes.size())
      penalize_stretch(first, edge.nodes.size(), time, state, potential, penalties, rates);
  }

  template <typename Number>
  void BoundaryTerm::penalize_stretch(const std::size_t first, const std::size_t end, const double time,
                                      const NodeView<const Number> &state,
                                      const NodeView<const Real> &potential,
                                      const NodeView<Number> &penalties, state::Budget &rates) const
  {
    struct Scratch
    {
      std::vector<Trace<Plain<Number>>> inner;
      std::vector<Penalty<Plain<Number>>> found;
    };
    thread_local Scratch scratch;
    std::vector<Trace<Plain<Number>>> &inner = scratch.inner;
    std::vector<Penalty<Plain<Number>>> &found = scratch.found;

    const Context &context = problem.context;
    const grid::EdgeNode *const nodes = &edge.nodes[first];
    const std::size_t count = end - first;
    inner.resize(count);
    found.resize(count);
    read_traces(nodes, state, context.gravity, inner);

    const boundary::Interface &condition = *edge.boundary->condition;
    const Trace<double> *const outer = &data.at(time)[first];
    if (problem.is_linear())
      for (std::size_t n = 0; n < count; ++n)
        found[n] = condition.linear(
          inner[n], outer[n],
          {dot(context.background_velocity, nodes[n].normal), inner[n].rest_depth, context.gravity});
    else
      condition.penalize(inner.data(), outer, found.data(), count);

    // A rim is a wall where the parent has no water.
    for (std::size_t n = 0; n < count && edge.boundary->is_rim; ++n)
      if (std::isnan(outer[n].elevation))
        found[n] =
          problem.is_linear()
            ? Penalty<Plain<Number>>{inner[n].rest_depth * inner[n].u_n,
                                     -std::sqrt(context.gravity * inner[n].rest_depth) * inner[n].u_n, 0.}
            : boundary::wall_penalty(inner[n]);

    write_penalties(nodes, found, penalties);
    if constexpr (std::is_same_v<Number, Real>)
      equations::with_system(
        problem.system(), [&](auto system)
        { add_to_budget<decltype(system)>(context, nodes, inner, found, potential, rates); });
  }

  template <typename Number>
  void BoundaryTerm::penalize_thermal(const double time, const NodeView<const Number> &state,
                                      const NodeView<const Real> &potential,
                                      const NodeView<Number> &penalties, state::Budget &rates) const
  {
    const double g = problem.context.gravity;
    const boundary::Interface &condition = *edge.boundary->condition;
    const std::vector<Trace<double>> &outer = data.at(time);
    for (std::size_t n = 0; n < edge.nodes.size(); ++n)
    {
      const grid::EdgeNode &node = edge.nodes[n];
      const Trace<Plain<Number>> trace = node.trace(state, g);
      const Thermal::Edge<Plain<Number>> inner = {
        as_edge_state(trace),
        Thermal::contrast(state(thermal_unknown::content, node.i, node.j), trace.depth())};
      const equations::EdgePenalty<Plain<Number>> ordinary =
        as_edge_penalty(penalty_at_contrast(condition, trace, outer[n], inner.contrast, g));
      const Thermal::Penalty<Plain<Number>> penalty =
        condition.is_closed()
          ? Thermal::Penalty<Plain<Number>>{ordinary, 0.}
          : Thermal::boundary_penalty(inner, Thermal::contrast_of_buoyancy(outer[n].gravity, g), ordinary);
      write_penalty(node, penalty.water, penalties);
      penalties.set(thermal_unknown::content, node.along, 0,
                    node.lift * node.jacobian * penalty.of_content(inner.contrast));

      if constexpr (std::is_same_v<Number, Real>)
      {
        const double inflow = Thermal::volume_inflow(inner.water, penalty.water, 0.);
        rates.volume_inflow += node.length * inflow;
        rates.buoyancy_inflow +=
          node.length * Thermal::buoyancy_gain(inner.contrast, inflow, penalty.mixing, g);
        rates.energy_boundary += node.length * Thermal::energy_inflow(inner, penalty, g);
        if (potential)
          rates.energy_forcing += node.length * inflow * potential(0, node.i, node.j);
      }
    }
  }

  double BoundaryTerm::stiffness_of(const Trace<double> &inner, const Trace<double> &outer) const
  {
    // The upwind penalties come near 1 from either side, and the default CFL numbers leave room for that.
    constexpr double harmless = 1.1;
    const double ratio = boundary::linearize(*edge.boundary->condition, inner, outer).fastest_rate() /
                         (std::abs(inner.u_n) + inner.wave_speed());
    return ratio > harmless ? ratio : 1;
  }

  double BoundaryTerm::stiffness(const state::PatchState &state) const
  {
    double largest = stiffness_at_rest;
    for (std::size_t n = 0; n < edge.nodes.size() && !problem.is_linear(); ++n)
      if (const Trace<double> inner = edge.nodes[n].trace(state.array(state::Array::swept),
                                                          state.buoyancy(edge.nodes[n].i, edge.nodes[n].j));
          !is_calm(inner) && state.mask.is_smooth(edge.nodes[n].i, edge.nodes[n].j))
        largest = std::max(largest, stiffness_of(inner, inner));
    return largest;
  }

  double BoundaryTerm::stiffness_against_data(const state::PatchState &state, const double time) const
  {
    const std::vector<Trace<double>> &outer = data.at(time);
    double largest = 1;
    for (std::size_t n = 0; n < edge.nodes.size() && !problem.is_linear(); ++n)
      if (const grid::EdgeNode &node = edge.nodes[n];
          state.mask.is_smooth(node.i, node.j) && !std::isnan(outer[n].elevation))
      {
        const Trace<double> inner =
          node.trace(state.array(state::Array::swept), state.buoyancy(node.i, node.j));
        if (!problem.is_thermal())
          largest = std::max(largest, stiffness_of(inner, outer[n]));
        else if (!edge.boundary->condition->is_closed())
        {
          // Water that comes in replaces the node's at the speed |u_n| theta / theta_d.
          const double speed =
            -std::min(inner.u_n, outer[n].u_n) * std::sqrt(inner.gravity / outer[n].gravity);
          const Trace<double> seen =
            at_same_pressure(outer[n], state.contrast(node.i, node.j), problem.context.gravity);
          largest = std::max(
            {largest, stiffness_of(inner, seen), speed / (std::abs(inner.u_n) + inner.wave_speed())});
        }
      }
    return largest;
  }

  const Trace<double> &BoundaryTerm::data_at(const int along, const double time) const
  {
    const auto node = std::partition_point(edge.nodes.begin(), edge.nodes.end(),
                                           [&](const grid::EdgeNode &other) { return other.along < along; });
    RSWE_ASSERT(node != edge.nodes.end() && node->along == along);
    return data.at(time)[node - edge.nodes.begin()];
  }

  template void BoundaryTerm::penalize(double, const NodeView<const Real> &, const state::Mask &,
                                       const NodeView<const Real> &, const NodeView<Real> &,
                                       state::Budget &) const;
  template void BoundaryTerm::penalize(double, const NodeView<const Dual> &, const state::Mask &,
                                       const NodeView<const Real> &, const NodeView<Dual> &,
                                       state::Budget &) const;
}
