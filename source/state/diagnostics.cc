#include <rswe/state/diagnostics.h>
#include <rswe/state/flooded.h>
#include <rswe/state/vorticity.h>

namespace rswe::state
{
  namespace
  {
    /// Adds up the first entries that `of_patch(grid, patch)` returns, and takes the largest of its last one.
    template <std::size_t size, typename OfPatch>
    std::vector<double> sums_and_maximum(const Grids &grids, const OfPatch &of_patch)
    {
      std::vector<std::pair<const GridState *, std::size_t>> patches;
      for (const GridState *state : grids)
        for (std::size_t p = 0; p < state->n_patches(); ++p)
          patches.emplace_back(state, p);
      std::vector<std::array<double, size>> parts(patches.size());
      parallel::agree(
        [&]
        {
          parallel::for_each(parts.size(),
                             [&](const std::size_t p) {
                               parts[p] = of_patch(*patches[p].first, (*patches[p].first)[patches[p].second]);
                             });
        });

      std::vector<double> sums(size - 1);
      double maximum = 0;
      for (const std::array<double, size> &part : parts)
      {
        for (std::size_t n = 0; n + 1 < size; ++n)
          sums[n] += part[n];
        maximum = std::max(maximum, part.back());
      }
      parallel::sum(sums);
      sums.push_back(parallel::max(maximum));
      return sums;
    }

    Integrals integrate_grids(const Grids &grids, const bool only_uncovered)
    {
      for (const GridState *state : grids)
        state->update_halos();
      const Context &context = grids.front()->grid.problem.context;
      const double g = context.gravity,
                   background = dot(context.background_velocity, context.background_velocity);
      const bool is_thermal = context.model == Model::thermal;
      const auto of_patch = [&](const GridState &state, const PatchState &water)
      {
        // These need the extra digits for their budgets to close on large meshes.
        long double volume = 0, buoyancy = 0;
        double energy = 0, vorticity = 0, enstrophy = 0, wet_area = 0, froude_squared = 0;
        std::vector<double> curl;
        water.patch.inner.for_each(
          [&](const int i, const int j)
          {
            if (i == 0)
              vorticity_of_row(water, j, curl);
            const double share = only_uncovered ? water.own_share(i, j) : 1;
            if (water.patch.is_land(i, j) || share == 0)
              return;
            const double area = share * water.patch.area(i, j), eta = water.elevation(i, j),
                         h = water.flow_depth(i, j);
            const double speed_squared = water.speed_squared(i, j), zeta = curl[i],
                         absolute = zeta + water.patch.coriolis(i, j);
            volume += area * (water.patch.rest_depth(i, j) + eta);
            // Ground above the sea has no energy while it is dry.
            const double height = std::max(-water.patch.rest_depth(i, j), 0.);
            energy += area * 0.5 * (h * speed_squared + g * (eta - height) * (eta + height));
            const double b = is_thermal ? water.buoyancy(i, j) : g;
            if (is_thermal)
            {
              buoyancy += area * h * b;
              // The potential energy is (b (eta^2 - H^2) + g H^2) / 2, and eta^2 - H^2 = h (eta - H).
              energy += area * 0.5 * (b - g) * h * (eta - water.patch.rest_depth(i, j));
            }
            vorticity += area * zeta;
            wet_area += water.is_wet(i, j) ? area : 0;
            // A film would swamp what follows.
            if (h <= state.grid.flood_depth)
              return;
            enstrophy += area * 0.5 * absolute * absolute / h;
            froude_squared =
              std::max(froude_squared, (background > 0 ? background : speed_squared) / (b * h));
          });
        return std::array<double, 7>{
          static_cast<double>(volume), energy, vorticity, enstrophy, wet_area, static_cast<double>(buoyancy),
          std::sqrt(froude_squared)};
      };
      const std::vector<double> total = sums_and_maximum<7>(grids, of_patch);
      return {total[0], total[1], total[2], total[3], total[6], total[4], total[5]};
    }

  }

  Extreme fastest_wave(const GridState &state)
  {
    return largest(state,
                   [](const PatchState &water, const int i, const int j)
                   {
                     const auto [along_q, along_r] = water.wave_rates(i, j);
                     return std::max(along_q, along_r);
                   });
  }

  Extreme highest_froude_number(const GridState &state)
  {
    return largest(
      state, [](const PatchState &water, const int i, const int j)
      { return std::sqrt(water.speed_squared(i, j) / (water.buoyancy(i, j) * water.flow_depth(i, j))); });
  }

  Integrals integrate(const GridState &state)
  {
    return integrate_grids({&state}, false);
  }

  Integrals integrate(const Grids &grids)
  {
    return integrate_grids(grids, true);
  }

  ErrorNorms measure_error(const Grids &grids, const flow::Interface &exact, const double time)
  {
    const auto of_patch = [&](const GridState &state, const PatchState &water)
    {
      const std::vector<mesh::NodeGeometry> nodes = water.patch.sample_geometry(water.patch.inner);
      double area = 0, all = 0, elevation = 0, buoyancy = 0, worst = 0;
      water.patch.for_each_active(
        [&](const int i, const int j)
        {
          const mesh::NodeGeometry &node = nodes[water.patch.inner.index(i, j)];
          const Place place = {node.coordinates, water.patch.rest_depth(i, j)};
          State expected = exact.value(place, time);
          const equations::Pair<double> u = water.unknowns(i, j).u;
          Vec2 du = node.basis.velocity(u.q, u.r) - expected.velocity;
          if (water.patch.problem.has_flooding())
          {
            // An elevation below the bed means dry ground, and a film's velocity does not count.
            expected.elevation = std::max(expected.elevation, -water.patch.rest_depth(i, j));
            if (water.patch.rest_depth(i, j) + std::min(expected.elevation, water.elevation(i, j)) <=
                state.grid.flood_depth)
              du = {};
          }
          const double d_eta = water.elevation(i, j) - expected.elevation;
          const Problem &problem = water.patch.problem;
          const double d_b = water.buoyancy(i, j) - (problem.is_thermal() && exact.buoyancy() != nullptr
                                                       ? exact.buoyancy()->value(place, time)
                                                       : problem.context.gravity);
          const double own_area = water.own_share(i, j) * water.patch.area(i, j);
          area += own_area;
          all += own_area * (d_eta * d_eta + dot(du, du) + d_b * d_b);
          buoyancy += own_area * d_b * d_b;
          elevation += own_area * d_eta * d_eta;
          if (own_area > 0)
            worst = std::max({worst, std::abs(d_eta), std::abs(du.x), std::abs(du.y), std::abs(d_b)});
        });
      return std::array<double, 5>{area, all, elevation, buoyancy, worst};
    };
    const std::vector<double> total = sums_and_maximum<5>(grids, of_patch);
    return {std::sqrt(total[1] / total[0]), std::sqrt(total[2] / total[0]), total[4],
            std::sqrt(total[3] / total[0])};
  }

  Flood measure_flood(const GridState &state, const bool only_uncovered)
  {
    const auto flooded_share = [&](const PatchState &water, const int i, const int j)
    {
      return !has_flooded(water, i, j, state.grid.flood_depth) ? 0
             : only_uncovered                                  ? water.own_share(i, j)
                                                               : 1;
    };
    Flood flood;
    for (std::size_t p = 0; p < state.n_patches(); ++p)
      state[p].patch.for_each_active(
        [&](const int i, const int j)
        { flood.area += flooded_share(state[p], i, j) * state[p].patch.area(i, j); });
    flood.area = parallel::sum(flood.area);

    const auto height = [&](const PatchState &water, const int i, const int j)
    { return flooded_share(water, i, j) > 0.5 ? -water.patch.rest_depth(i, j) : -HUGE_VAL; };
    flood.runup = largest(state, height).value;
    if (std::isinf(flood.runup))
      return flood;

    // Of nodes that are equally high, the one with the least x and then y is named, whatever the cut.
    const auto leftness = [&](const PatchState &water, const int i, const int j)
    { return height(water, i, j) == flood.runup ? -water.patch.coordinates(i, j).x : -HUGE_VAL; };
    flood.place.x = -largest(state, leftness).value;
    const auto lowness = [&](const PatchState &water, const int i, const int j)
    { return leftness(water, i, j) == -flood.place.x ? -water.patch.coordinates(i, j).y : -HUGE_VAL; };
    flood.place.y = -largest(state, lowness).value;
    return flood;
  }
}
