#include <rswe/base/lagrange_stencil.h>
#include <rswe/base/parallel.h>
#include <rswe/stepping/nesting/feedback.h>

#include <algorithm>
#include <utility>

namespace rswe::stepping
{
  namespace
  {
    double energy_density(const state::PatchState &water, const int i, const int j)
    {
      return 0.5 * (water.flow_depth(i, j) * water.speed_squared(i, j) +
                    water.patch.problem.context.gravity * std::pow(water.elevation(i, j), 2));
    }
  }

  void Feedback::ExactSum::add(const double value)
  {
    // Adding and subtracting 1.5 x 2^k rounds to a multiple of 2^(k - 52). That leaves room for sums up to
    // 2^32, and keeps all above 2^-62.
    constexpr double to_coarse = 0x1.8p32, to_fine = 0x1.8p-10;
    const double rounded = (value + to_coarse) - to_coarse;
    coarse += rounded;
    fine += ((value - rounded) + to_fine) - to_fine;
  }

  void Feedback::ExactSum::add(const ExactSum &other)
  {
    coarse += other.coarse;
    fine += other.fine;
  }

  Feedback::Feedback(const grid::Grid &parent, const grid::Grid &child,
                     const std::vector<CoveredNode> &covered)
    : child_grid(child),
      stencil_width(parent.problem.bathymetry->is_measured() || child.problem.bathymetry->is_measured()
                      ? 0
                      : std::max(4, parent.problem.domain.order)),
      patches(child.patches.size())
  {
    constexpr double margin = 3 + 1e-3;
    std::copy_if(covered.begin(), covered.end(), std::back_inserter(targets),
                 [&](const CoveredNode &node) { return node.inset > margin; });

    std::map<int, std::vector<Request>> requests;
    for (std::size_t n = 0; n < targets.size(); ++n)
    {
      const Request request = {parallel::rank(), static_cast<int>(n), targets[n].in_child.block,
                               targets[n].in_child.index, targets[n].refinement};
      std::set<int> ranks;
      for (const int tile : tiles_of(request))
        if (const int rank = child.layout.tiles[tile].owner; rank >= 0 && ranks.insert(rank).second)
          requests[rank].push_back(request);
    }
    for (const auto &[owner, received] : parallel::exchange(requests))
      for (const Request &request : received)
        for (const int tile : tiles_of(request))
          if (child.local_index[tile] >= 0)
            add_part(request, child.local_index[tile]);
  }

  std::array<Feedback::Weights, 2> Feedback::box_of(const Request &request) const
  {
    const mesh::Block &block = child_grid.problem.domain.blocks[request.block];
    std::array<Weights, 2> lists;
    for (int d = 0; d < 2; ++d)
    {
      // A node counts by the part of its cell that lies in the box. The box ends where the block does.
      const double half = std::min(std::max(request.refinement[d], 1.), 1. * block.size[d] - 1) / 2;
      const double low = request.index[d] - half, high = request.index[d] + half;
      double sum = 0;
      for (auto k = static_cast<int>(std::lround(low)); k <= std::lround(high); ++k)
        if (const double part = std::min(high, k + 0.5) - std::max(low, k - 0.5);
            part > 1e-6 && (block.periodic[d] || (0 <= k && k < block.size[d])))
          sum += lists[d].emplace_back((k + block.size[d]) % block.size[d], part).second;
      for (auto &[index, weight] : lists[d])
        weight /= sum;
    }
    return lists;
  }

  std::array<Feedback::Weights, 2> Feedback::stencil_of(const Request &request) const
  {
    const mesh::Block &block = child_grid.problem.domain.blocks[request.block];
    std::array<Weights, 2> lists;
    for (int d = 0; d < 2 && stencil_width > 0; ++d)
    {
      const LagrangeStencil stencil(request.index[d], std::min(stencil_width, block.size[d]), block.size[d],
                                    block.periodic[d]);
      for (int a = 0; a < stencil.width; ++a)
        lists[d].emplace_back(stencil.point(a), stencil.weights[a]);
    }
    return lists;
  }

  std::set<int> Feedback::tiles_of(const Request &request) const
  {
    // Tiles are larger than these lists, so their ends tell.
    std::set<int> tiles;
    for (const auto &[along_q, along_r] : {box_of(request), stencil_of(request)})
      for (int corner = 0; corner < 4 && !along_q.empty(); ++corner)
        tiles.insert(child_grid.layout.tile_at(request.block,
                                               (corner % 2 == 0 ? along_q.front() : along_q.back()).first,
                                               (corner / 2 == 0 ? along_r.front() : along_r.back()).first));
    return tiles;
  }

  void Feedback::add_part(const Request &request, const std::size_t p)
  {
    OfPatch &own = patches[p];
    const Box &tile = child_grid.patches[p]->tile.box;
    const auto clip = [&](const std::array<Weights, 2> &lists)
    {
      // Across a periodic seam, this spans the patch and has NaN for the nodes between the ends.
      Window window = {{}, own.weights.size()};
      for (int d = 0; d < 2; ++d)
      {
        std::map<int, double> inside;
        for (const auto &[index, weight] : lists[d])
          if (tile.first[d] <= index && index < tile.end(d))
            inside[index - tile.first[d]] += weight;
        if (inside.empty())
          return Window{{}, 0};
        window.nodes.first[d] = inside.begin()->first;
        window.nodes.size[d] = inside.rbegin()->first + 1 - window.nodes.first[d];
        for (int k = window.nodes.first[d]; k < window.nodes.end(d); ++k)
          own.weights.push_back(inside.count(k) > 0 ? inside[k] : NAN);
      }
      return window;
    };
    const Window box = clip(box_of(request));
    own.parts.push_back({request.owner, request.target, box, clip(stencil_of(request))});
  }

  /// No cut divides a chunk, so plain sums within one have the same bits for every cut.
  template <typename TermsAt>
  void Feedback::sum_window(const state::PatchState &water, const OfPatch &own, const Window &window,
                            ExactSum *sums, const TermsAt &terms_at)
  {
    const double *const along_q = own.weights.data() + window.first_weight;
    const double *const along_r = along_q + window.nodes.size[0];
    for (int j = window.nodes.first[1]; j < window.nodes.end(1); ++j)
      for (int i = window.nodes.first[0];
           i < window.nodes.end(0) && !std::isnan(along_r[j - window.nodes.first[1]]);)
      {
        decltype(terms_at(0, 0, 0.)) of_chunk = {};
        for (const int end =
               std::min(round_up(i + 1, chunk_of(water.patch.precision())), window.nodes.end(0));
             i < end; ++i)
          if (const double weight = along_q[i - window.nodes.first[0]] * along_r[j - window.nodes.first[1]];
              !std::isnan(weight) && !water.patch.is_land(i, j) && water.is_wet(i, j))
          {
            const auto terms = terms_at(i, j, weight);
            for (std::size_t t = 0; t < terms.size(); ++t)
              of_chunk[t] += terms[t];
          }
        for (std::size_t t = 0; t < of_chunk.size(); ++t)
          sums[t].add(of_chunk[t]);
      }
  }

  template <std::size_t size, typename SumPart>
  std::vector<Feedback::Sums<size>> Feedback::sum_parts(const state::GridState &child,
                                                        const SumPart &sum_part) const
  {
    struct PartialSums
    {
      int target;
      Sums<size> terms;
    };
    std::vector<std::vector<PartialSums>> of_patches(patches.size());
    parallel::for_each(patches.size(),
                       [&](const std::size_t p)
                       {
                         of_patches[p].reserve(patches[p].parts.size());
                         for (const Part &part : patches[p].parts)
                           of_patches[p].push_back({part.target, sum_part(child[p], patches[p], part)});
                       });

    std::vector<Sums<size>> totals(targets.size());
    const auto add = [&](const PartialSums &sums)
    {
      for (std::size_t t = 0; t < size; ++t)
        totals[sums.target][t].add(sums.terms[t]);
    };
    std::map<int, std::vector<PartialSums>> outgoing;
    const int rank = parallel::rank();
    for (std::size_t p = 0; p < patches.size(); ++p)
      for (std::size_t n = 0; n < of_patches[p].size(); ++n)
        if (const int owner = patches[p].parts[n].owner; owner == rank)
          add(of_patches[p][n]);
        else
          outgoing[owner].push_back(of_patches[p][n]);
    for (const auto &[sender, received] : parallel::exchange(outgoing))
      std::for_each(received.begin(), received.end(), add);
    return totals;
  }

  Feedback::Sums<Feedback::n_terms> Feedback::sum_flow(const state::PatchState &water, const OfPatch &own,
                                                       const Part &part)
  {
    const NodeView<const Real> state = water.array(state::Array::swept);
    const auto velocity_at = [&](const int i, const int j)
    {
      const double u_q = state(unknown::u_q, i, j), u_r = state(unknown::u_r, i, j);
      const auto component = [&](const int c)
      {
        return u_q * water.patch.duals(dual_basis::q + c, i, j) +
               u_r * water.patch.duals(dual_basis::r + c, i, j);
      };
      return Vec3{component(0), component(1), component(2)};
    };

    Sums<n_terms> sums;
    sum_window(water, own, part.box, sums.data(),
               [&](const int i, const int j, const double weight)
               {
                 const double column = weight * water.flow_depth(i, j);
                 const Vec3 flow = column * velocity_at(i, j);
                 return std::array<double, n_box_terms>{weight, column, column * state(unknown::eta, i, j),
                                                        flow.x, flow.y, flow.z};
               });
    sum_window(water, own, part.stencil, &sums[n_box_terms],
               [&](const int i, const int j, const double weight)
               {
                 const Vec3 u = weight * velocity_at(i, j);
                 return std::array<double, n_terms - n_box_terms>{
                   water.mask.is_smooth(i, j) ? 1. : 0., weight * state(unknown::eta, i, j), u.x, u.y, u.z};
               });
    return sums;
  }

  bool Feedback::can_interpolate(const CoveredNode &target, const Sums<n_terms> &sums) const
  {
    const mesh::Block &block = child_grid.problem.domain.blocks[target.in_child.block];
    const int n_nodes = std::min(stencil_width, block.size[0]) * std::min(stencil_width, block.size[1]);
    return n_nodes > 0 && sums[smooth_nodes].value() == n_nodes;
  }

  std::optional<equations::Unknowns<double>> Feedback::restricted(const CoveredNode &target,
                                                                  const Sums<n_terms> &sums,
                                                                  const state::PatchState &water) const
  {
    const auto as_unknowns = [&](const double level, const double factor, const Term vector)
    {
      const Vec3 u = factor * Vec3{sums[vector].value(), sums[vector + 1].value(), sums[vector + 2].value()};
      return equations::Unknowns<double>{level + 0.,
                                         {dot(u, target.tangents[0]) + 0., dot(u, target.tangents[1]) + 0.}};
    };
    const Problem &problem = water.patch.problem;
    const double column = sums[depth].value(), rest_depth = water.patch.rest_depth(target.i, target.j);
    if (!water.is_wet(target.i, target.j) || !(column > 0))
      return std::nullopt;

    // A parent without flooding must stay well clear of its bed. And a film on the child's hillside must not
    // lift a parent that has sea there.
    const double level = sums[depth_elevation].value() / column,
                 new_depth = rest_depth + (problem.is_linear() ? 0 : level);
    if (new_depth <= (problem.has_flooding() ? water.dry_depth : rest_depth / 4) ||
        column < least_share_of_depth * new_depth)
      return std::nullopt;

    if (constexpr double resolved = 0.02;
        can_interpolate(target, sums) && std::abs(column - new_depth) < resolved * new_depth)
      return as_unknowns(sums[elevation].value(), 1, velocity);
    return as_unknowns(level, 1 / std::max(column, sums[wet_share].value() * new_depth), transport);
  }

  double Feedback::apply_tracer(const std::size_t tracer, const std::vector<Sums<n_terms>> &of_flow,
                                const std::vector<Changed> &changed, const state::GridState &child,
                                state::GridState &parent) const
  {
    // The scaling suits the exact sums to any unit, and keeps a constant to the last bit.
    const int component = static_cast<int>(tracer);
    const double lowest = child.progress.tracers[tracer].lowest,
                 highest = child.progress.tracers[tracer].highest;
    const auto sum_tracer = [&](const state::PatchState &water, const OfPatch &own, const Part &part)
    {
      const auto scaled = [&, carried = water.array(state::Array::carried)](const int i, const int j)
      { return highest > lowest ? (carried(component, i, j) - lowest) / (highest - lowest) : 0; };
      Sums<n_tracer_terms> sums;
      sum_window(water, own, part.box, &sums[content],
                 [&](const int i, const int j, const double weight)
                 { return std::array{weight * water.flow_depth(i, j) * scaled(i, j)}; });
      sum_window(water, own, part.stencil, &sums[concentration],
                 [&](const int i, const int j, const double weight)
                 { return std::array{weight * scaled(i, j)}; });
      return sums;
    };
    const std::vector<Sums<n_tracer_terms>> totals = sum_parts<n_tracer_terms>(child, sum_tracer);

    double added = 0;
    for (const auto &[n, earlier_depth] : changed)
    {
      double share = std::clamp(totals[n][content].value() / of_flow[n][depth].value(), 0., 1.);
      if (const double leeway = 0.1 * std::min(share, 1 - share); can_interpolate(targets[n], of_flow[n]))
        share = std::clamp(totals[n][concentration].value(), share - leeway, share + leeway);

      state::PatchState &water = parent[targets[n].patch];
      const int i = targets[n].i, j = targets[n].j;
      const NodeView<Real> carried = water.array(state::Array::carried);
      const double earlier = carried(component, i, j);
      carried.set(component, i, j, std::min(lowest + share * (highest - lowest), highest));
      added += water.patch.area(i, j) *
               ((water.patch.rest_depth(i, j) + water.elevation(i, j)) * carried(component, i, j) -
                earlier_depth * earlier);
    }

    // The child may have been given values that the parent has not, as by a river that only it resolves.
    state::TracerAccount &account = parent.progress.tracers[tracer];
    account.lowest = std::min(account.lowest, lowest);
    account.highest = std::max(account.highest, highest);
    return added;
  }

  void Feedback::apply(const state::GridState &child, state::GridState &parent)
  {
    const std::vector<Sums<n_terms>> totals = sum_parts<n_terms>(child, sum_flow);
    std::vector<double> added(2);
    std::vector<Changed> changed;
    for (std::size_t n = 0; n < targets.size(); ++n)
    {
      state::PatchState &water = parent[targets[n].patch];
      const int i = targets[n].i, j = targets[n].j;
      if (const auto found = restricted(targets[n], totals[n], water))
      {
        const double area = water.patch.area(i, j), energy = energy_density(water, i, j);
        changed.push_back({n, water.patch.rest_depth(i, j) + water.elevation(i, j)});
        added[0] += area * (rounded_to(water.patch.precision(), found->elevation) - water.elevation(i, j));
        const NodeView<Real> unknowns = water.array(state::Array::swept);
        unknowns.set(unknown::eta, i, j, found->elevation);
        unknowns.set(unknown::u_q, i, j, found->u.q);
        unknowns.set(unknown::u_r, i, j, found->u.r);
        added[1] += area * (energy_density(water, i, j) - energy);
      }
    }
    std::vector<state::TracerAccount> &accounts = parent.progress.tracers;
    for (std::size_t t = 0; t < accounts.size(); ++t)
      added.push_back(apply_tracer(t, totals, changed, child, parent));

    parallel::sum(added);
    parent.progress.budget.volume_feedback += added[0];
    parent.progress.budget.energy_feedback += added[1];
    for (std::size_t t = 0; t < accounts.size(); ++t)
      accounts[t].feedback += added[2 + t];
  }
}
