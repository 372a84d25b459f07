#include <rswe/boundary/linearization.h>
#include <rswe/checks/verdicts.h>
#include <rswe/stepping/boundary_term.h>

#include <random>

namespace rswe::checks
{
  namespace
  {
    using boundary::Trace;
    using boundary::WaveSpeeds;

    /// Flow along a boundary has a normal component of this size from round-off.
    constexpr double negligible_froude = 1e-9;

    /**
     * Whether the boundary gives no energy to any of many subcritical states. Either the data is a sea at
     * rest and the energy that of the elevation, or, as in Duru and Xu's theorem, the data is zero and the
     * energy that of the total depth.
     */
    bool never_feeds_energy(const Context &context, const boundary::Interface &condition,
                            const WaveSpeeds &lambda, const Vec2 &normal, const bool of_total_depth)
    {
      const double g = context.gravity, rest_depth = lambda.depth;
      const Trace<double> data = {of_total_depth ? -rest_depth : 0, 0, 0, rest_depth, g};
      std::mt19937 random(1);
      std::uniform_real_distribution<double> uniform(-1, 1);
      for (int sample = 0; sample < 500; ++sample)
      {
        Trace<double> inner = {0.9 * rest_depth * uniform(random), 0, 0, rest_depth, g};
        const double speed = 0.99 * inner.wave_speed() * uniform(random), angle = pi * uniform(random);
        inner.u_n = speed * std::cos(angle);
        inner.u_s = speed * std::sin(angle);

        boundary::Penalty<double> penalty;
        if (context.model == Model::linear)
          penalty = condition.linear(inner, data, lambda);
        else
          condition.penalize(&inner, &data, &penalty, 1);
        if (of_total_depth)
          inner = {inner.depth(), inner.u_n, inner.u_s, 0, g};
        if (!(stepping::energy_inflow(context, normal, inner, penalty) <=
              1e-8 * rest_depth * std::pow(lambda.c, 3)))
          return false;
      }
      return true;
    }

    Verdict judge_node(const Context &context, const grid::Edge &edge, const grid::EdgeNode &node,
                       Trace<double> inner, const bool samples_energy)
    {
      const boundary::Interface &condition = *edge.boundary->condition;
      const bool is_linear = context.model == Model::linear;
      const double depth = is_linear ? inner.rest_depth : inner.depth();
      double u_n = is_linear ? dot(context.background_velocity, node.normal) : inner.u_n;
      if (std::abs(u_n) <= negligible_froude * std::sqrt(context.gravity * depth) ||
          (condition.is_closed() && !is_linear))
        u_n = 0;
      inner.u_n = u_n;
      const WaveSpeeds lambda(u_n, depth, context.gravity);

      // One condition for each of the three characteristics that comes in.
      const double needed =
        (lambda.incoming < 0 ? 1 : 0) + (u_n < 0 ? 1 : 0) + (lambda.outgoing <= 0 ? 1 : 0);
      const double given = (is_linear ? boundary::linearize(condition, lambda, context.gravity)
                                      : boundary::linearize(condition, inner, inner))
                             .rank();
      const double froude = u_n / lambda.c;

      Verdict verdict = {
        edge.boundary_id, 1, u_n < 0 ? 1. : 0., u_n > 0 ? 1. : 0., {froude, froude}, {needed, needed},
        {given, given}};
      if (lambda.is_subcritical())
      {
        verdict.reflection = condition.reflection(lambda);
        verdict.reflection_bound = lambda.reflection_bound();
      }
      verdict.is_consistent = needed == given && (!condition.is_closed() || u_n == 0);
      verdict.is_linearly_stable = verdict.is_consistent && condition.is_linearly_stable(lambda);
      verdict.is_energy_stable = is_linear ? verdict.is_linearly_stable : lambda.is_subcritical();
      if (samples_energy && verdict.is_energy_stable)
        verdict.is_energy_stable =
          never_feeds_energy(context, condition, lambda, node.normal, false) ||
          (!is_linear && never_feeds_energy(context, condition, lambda, node.normal, true));
      return verdict;
    }

    void merge(std::map<unsigned int, Verdict> &verdicts, const Verdict &part)
    {
      const auto [found, is_new] = verdicts.emplace(part.id, part);
      if (is_new)
        return;
      Verdict &whole = found->second;
      whole.nodes += part.nodes;
      whole.inflow_nodes += part.inflow_nodes;
      whole.outflow_nodes += part.outflow_nodes;
      whole.froude.include(part.froude);
      whole.conditions_needed.include(part.conditions_needed);
      whole.conditions_given.include(part.conditions_given);
      if (part.reflection_bound - std::abs(part.reflection) <
          whole.reflection_bound - std::abs(whole.reflection))
        std::tie(whole.reflection, whole.reflection_bound) =
          std::pair(part.reflection, part.reflection_bound);
      whole.is_consistent = whole.is_consistent && part.is_consistent;
      whole.is_linearly_stable = whole.is_linearly_stable && part.is_linearly_stable;
      whole.is_energy_stable = whole.is_energy_stable && part.is_energy_stable;
    }

    std::vector<Verdict> values_of(const std::map<unsigned int, Verdict> &verdicts)
    {
      std::vector<Verdict> values;
      values.reserve(verdicts.size());
      for (const auto &[id, verdict] : verdicts)
        values.push_back(verdict);
      return values;
    }
  }

  std::vector<Verdict> judge_boundaries(const state::GridState &state)
  {
    // A condition sees the buoyancy of its node as the gravity.
    Context context = state.grid.problem.context;
    std::map<unsigned int, Verdict> mine, all;
    const auto judge_edge = [&](const state::PatchState &water, const grid::Edge &edge)
    {
      // Neighbouring nodes are alike, so a few of each edge are sampled.
      constexpr std::size_t sampling_stride = 32;
      for (std::size_t n = 0; n < edge.nodes.size(); ++n)
        // Fronts take no penalty.
        if (water.mask.is_smooth(edge.nodes[n].i, edge.nodes[n].j))
        {
          context.gravity = water.buoyancy(edge.nodes[n].i, edge.nodes[n].j);
          merge(mine, judge_node(context, edge, edge.nodes[n],
                                 edge.nodes[n].trace<Real>(water.array(state::Array::swept), context.gravity),
                                 n % sampling_stride == 0));
        }
    };
    parallel::agree(
      [&]
      {
        for (std::size_t p = 0; p < state.n_patches(); ++p)
          for (const grid::Edge &edge : state[p].patch.edges)
            judge_edge(state[p], edge);
      });
    for (const Verdict &part : parallel::all_gather(values_of(mine)))
      merge(all, part);
    return values_of(all);
  }
}
