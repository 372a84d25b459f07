#include <rswe/boundary/interface.h>
#include <rswe/scheme/penalties.h>

namespace rswe::scheme
{
  namespace
  {
    using boundary::Penalty;
    using boundary::Trace;

    /// @p other is the neighbour's state along our normal and tangent; @p theta is 1 for upwinding and 0 for
    /// none.
    template <typename Number>
    Penalty<Number> nonlinear_interface(const Trace<Number> &inner, const Trace<Number> &other,
                                        const double theta)
    {
      using std::abs;
      using std::sqrt;
      const double g = inner.gravity;
      const Number mean_depth = 0.5 * (inner.depth() + other.depth());
      const Number mean_flux = 0.5 * (inner.mass_flux() + other.mass_flux());
      const Number flux_jump = inner.mass_flux() - other.mass_flux();
      const Number slip = inner.u_s - other.u_s;
      const Number head_jump =
        g * (inner.elevation - other.elevation) +
        0.5 * ((inner.u_n - other.u_n) * (inner.u_n + other.u_n) + slip * (inner.u_s + other.u_s));
      const Number speed = theta * (sqrt(g * mean_depth) + abs(mean_flux) / mean_depth);

      // The jump in the tangential velocity is a sheet of vorticity, and the side downstream takes it.
      const double downstream = mean_flux < 0 ? 1 : mean_flux > 0 ? -1 : 0;
      const Number sheet = 0.5 * (1 + theta * downstream) * slip;
      return {0.5 * (flux_jump - speed * head_jump / g),
              0.5 * (head_jump - speed * flux_jump / mean_depth) - sheet * inner.u_s, sheet * inner.u_n};
    }

    template <typename Number>
    Penalty<Number> linear_interface(const Trace<Number> &inner, const Trace<Number> &other,
                                     const double theta, const double background)
    {
      const double g = inner.gravity, mean_depth = 0.5 * (inner.rest_depth + other.rest_depth);
      const double speed = theta * std::sqrt(g * mean_depth);
      const double advection = 0.5 * (background - theta * std::abs(background));
      const Number flux_jump = inner.rest_depth * inner.u_n - other.rest_depth * other.u_n;
      const Number step = inner.elevation - other.elevation;
      return {0.5 * (flux_jump - speed * step) + advection * step,
              0.5 * (g * step - speed * flux_jump / mean_depth) + advection * (inner.u_n - other.u_n),
              advection * (inner.u_s - other.u_s)};
    }

    template <typename Number>
    Penalty<Number> interface_penalty(const Problem &problem, const EdgeNode &node,
                                      const Trace<Number> &inner, const NodeView<Number> &beyond)
    {
      const Trace<Number> other = {beyond(shown::elevation, node.along, 0),
                                   -beyond(shown::u_n, node.along, 0), -beyond(shown::u_s, node.along, 0),
                                   value_of(beyond(shown::rest_depth, node.along, 0)), inner.gravity};
      const double theta = problem.settings.upwind_interfaces ? 1 : 0;
      // Round-off can make land of a shared node on one side only. It is then a wall.
      if (other.rest_depth == 0 && problem.is_linear())
        return {inner.rest_depth * inner.u_n, -std::sqrt(inner.gravity * inner.rest_depth) * inner.u_n, 0.};
      if (other.rest_depth == 0)
        return boundary::wall_penalty(inner);
      if (problem.is_linear())
        return linear_interface(inner, other, theta, dot(problem.context.background_velocity, node.normal));
      return nonlinear_interface(inner, other, theta);
    }

    double volume_inflow(const Context &context, const Vec2 &normal, const Trace<double> &inner,
                         const Penalty<double> &penalty)
    {
      if (context.model == Model::nonlinear)
        return penalty.s_h - inner.mass_flux();
      return penalty.s_h - inner.rest_depth * inner.u_n -
             dot(context.background_velocity, normal) * inner.elevation;
    }

    void add_to_budget(const Patch &patch, const Edge &edge, const std::vector<Trace<double>> &inner,
                       const std::vector<Penalty<double>> &penalties, Budget &rates)
    {
      const Context &context = patch.problem.context;
      double volume = 0, energy = 0, potential_energy = 0;
      for (std::size_t n = 0; n < edge.nodes.size(); ++n)
      {
        const EdgeNode &node = edge.nodes[n];
        const double inflow = node.length * volume_inflow(context, node.normal, inner[n], penalties[n]);
        volume += inflow;
        energy += node.length * energy_inflow(context, node.normal, inner[n], penalties[n]);
        if (patch.forcing.potential)
          potential_energy += inflow * patch.forcing.potential(0, node.i, node.j);
      }
      rates.energy_forcing += potential_energy;
      // The two sides of an interface add up to what it dissipates.
      (edge.boundary != nullptr ? rates.energy_boundary : rates.energy_dissipation) += energy;
      if (edge.boundary != nullptr)
        rates.volume_inflow += volume;
    }
  }

  double energy_inflow(const Context &context, const Vec2 &normal, const Trace<double> &inner,
                       const Penalty<double> &penalty)
  {
    const double kinetic = 0.5 * (inner.u_n * inner.u_n + inner.u_s * inner.u_s),
                 head = inner.gravity * inner.elevation;
    const double work = inner.u_n * penalty.s_n + inner.u_s * penalty.s_s;
    if (context.model == Model::nonlinear)
      return (kinetic + head) * (penalty.s_h - inner.mass_flux()) + inner.depth() * work;
    const double density = inner.rest_depth * kinetic + 0.5 * head * inner.elevation;
    return head * (penalty.s_h - inner.rest_depth * inner.u_n) + inner.rest_depth * work -
           dot(context.background_velocity, normal) * density;
  }

  template <typename Number>
  void show_traces(const Patch &patch, const Edge &edge, const NodeView<Number> &state,
                   const NodeView<Number> &traces)
  {
    for (const EdgeNode &node : edge.nodes)
    {
      const Trace<Number> trace = node.trace(state, patch.problem.context.gravity);
      traces(shown::elevation, node.along, 0) = trace.elevation;
      traces(shown::u_n, node.along, 0) = trace.u_n;
      traces(shown::u_s, node.along, 0) = trace.u_s;
      traces(shown::rest_depth, node.along, 0) = trace.rest_depth;
    }
  }

  template <typename Number>
  void penalize(const Patch &patch, const Edge &edge, const double time, const NodeView<Number> &state,
                const NodeView<Number> &beyond, const NodeView<Number> &penalties, Budget &rates)
  {
    struct Scratch
    {
      std::vector<Trace<Number>> inner;
      std::vector<Trace<double>> data;
      std::vector<Penalty<Number>> found;
    };
    thread_local Scratch scratch;
    auto &[inner, data, found] = scratch;

    const Problem &problem = patch.problem;
    const double g = problem.context.gravity;
    const std::size_t count = edge.nodes.size();
    inner.resize(count);
    found.resize(count);
    for (std::size_t n = 0; n < count; ++n)
      inner[n] = edge.nodes[n].trace(state, g);

    if (edge.boundary == nullptr)
      for (std::size_t n = 0; n < count; ++n)
        found[n] = interface_penalty(problem, edge.nodes[n], inner[n], beyond);
    else
    {
      const boundary::Interface &condition = *edge.boundary->condition;
      edge.data(time, patch.forcing.potential, data);
      if (problem.is_linear())
        for (std::size_t n = 0; n < count; ++n)
          found[n] = condition.linear(
            inner[n], data[n],
            {dot(problem.context.background_velocity, edge.nodes[n].normal), inner[n].rest_depth, g});
      else
        condition.penalize(inner.data(), data.data(), found.data(), count);
    }

    for (std::size_t n = 0; n < count; ++n)
    {
      const EdgeNode &node = edge.nodes[n];
      const auto &[s_h, s_n, s_s] = found[n];
      penalties(kernel::unknown::eta, node.along, 0) = node.lift * node.jacobian * s_h;
      penalties(kernel::unknown::u_q, node.along, 0) =
        node.lift * (node.n_down.x * s_n + node.m_down.x * s_s);
      penalties(kernel::unknown::u_r, node.along, 0) =
        node.lift * (node.n_down.y * s_n + node.m_down.y * s_s);
    }
    if constexpr (std::is_same_v<Number, double>)
      add_to_budget(patch, edge, inner, found, rates);
  }

  template void show_traces(const Patch &, const Edge &, const NodeView<double> &, const NodeView<double> &);
  template void show_traces(const Patch &, const Edge &, const NodeView<Dual> &, const NodeView<Dual> &);
  template void penalize(const Patch &, const Edge &, double, const NodeView<double> &,
                         const NodeView<double> &, const NodeView<double> &, Budget &);
  template void penalize(const Patch &, const Edge &, double, const NodeView<Dual> &, const NodeView<Dual> &,
                         const NodeView<Dual> &, Budget &);
}
