#pragma once

#include <rswe/equations/front_step.h>
#include <rswe/kernel/fronts.h>

#include "../rows.h"

/// Fronts are thin bands at any angle, so they are kept in lists. A pack holds successive entries of one.
namespace rswe::kernel::RSWE_INSTRUCTION_SET
{
  /// The pack that has `of_lane(l)` in lane l.
  template <typename OfLane>
  Pack gather(const OfLane &of_lane)
  {
    Pack pack = {};
#pragma GCC unroll 8
    for (int l = 0; l < lanes; ++l)
      pack[l] = of_lane(l);
    return pack;
  }

  template <typename OfLane>
  equations::Vector<Pack> gather_vectors(const OfLane &of_lane)
  {
    return {gather([&](const int l) { return of_lane(l).x; }),
            gather([&](const int l) { return of_lane(l).y; }),
            gather([&](const int l) { return of_lane(l).z; })};
  }

  [[gnu::flatten]] inline void find_face_fluxes(const FaceTask &task)
  {
    for (std::ptrdiff_t first = 0; first < task.n_faces; first += lanes)
    {
      const Face *const faces = task.faces + first;
      equations::Column<Pack> line[4];
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k)
      {
        const auto node = [&](const int l) -> const equations::Column<double> &
        { return task.nodes[faces[l].line[k]]; };
        line[k] = {gather([&](const int l) { return node(l).elevation; }),
                   gather([&](const int l) { return node(l).depth; }),
                   gather_vectors([&](const int l) { return node(l).u; })};
        if (task.lifts != nullptr)
          line[k].elevation += gather([&](const int l) { return task.lifts[4 * (first + l) + k]; });
      }
      const equations::FacePlace<Pack> place = {
        gather([&](const int l) { return faces[l].place.position; }),
        {gather([&](const int l) { return faces[l].place.borrows_slope[0]; }),
         gather([&](const int l) { return faces[l].place.borrows_slope[1]; })}};

      const equations::FaceFlux<Pack> flux =
        equations::face_flux(line, place, gather_vectors([&](const int l) { return faces[l].normal; }),
                             task.gravity, task.dry_depth);

      const Pack length = gather([&](const int l) { return faces[l].length; });
      const equations::FaceFlux<Pack> whole = {
        length * flux.mass, length * flux.carried, {length * flux.push[0], length * flux.push[1]}};
#pragma GCC unroll 8
      for (int l = 0; l < lanes; ++l)
        task.fluxes[first + l] = {whole.mass[l],
                                  {whole.carried.x[l], whole.carried.y[l], whole.carried.z[l]},
                                  {whole.push[0][l], whole.push[1][l]}};
    }
  }

  [[gnu::flatten]] inline FrontTotals advance_fronts(const FrontTask &task)
  {
    const Row<Real, front::count> list(task.fronts, 0);
    Pack volume = zero(), energy = zero(), gain = zero();

    const auto visit = [&](const Spot at)
    {
      const auto unknowns = [&](const int first) {
        return equations::Unknowns<Pack>{list(first, at), list.pair(first + unknown::u_q, at)};
      };
      const auto rate = [&](const int c) { return list(front::damping + c, at); };
      const equations::Geometry<Pack> node = {list(geometry::g_qq, at),
                                              list(geometry::g_qr, at),
                                              list(geometry::g_rr, at),
                                              list(geometry::jacobian, at),
                                              list(geometry::depth, at),
                                              {},
                                              {}};
      const equations::FrontForces<Pack> forces = {list(front::rates, at),
                                                   list.pair(front::rates + unknown::u_q, at),
                                                   list(geometry::rotation, at),
                                                   list(front::sources, at),
                                                   list.pair(front::sources + unknown::u_q, at),
                                                   rate(damping::linear),
                                                   rate(damping::quadratic),
                                                   rate(damping::manning),
                                                   rate(damping::relaxation)};

      const equations::Unknowns<Pack> before = unknowns(front::state);
      const equations::FrontStep<Pack> step =
        equations::euler_step(before, forces, node, task.delta, task.gravity, task.dry_depth);
      const equations::Unknowns<Pack> after =
        task.weight_of_start > 0
          ? equations::mean_of_states(unknowns(front::start), step.state, task.weight_of_start,
                                      node.rest_depth, task.dry_depth)
          : step.state;

      // Adding zero turns -0 into +0, so that the sign of a zero cannot depend on the cut.
      list.set(front::state + unknown::eta, at, after.elevation + 0);
      list.set(front::state + unknown::u_q, at, after.u.q + 0);
      list.set(front::state + unknown::u_r, at, after.u.r + 0);

      // The entries that fill the last chunk have no area.
      const Pack area = list(front::area, at);
      volume += where(area > zero(), Pack(area * step.added_volume));
      energy += where(area > zero(), Pack(area * step.added_energy));
      gain += where(area > zero(), Pack(area * equations::energy_gain(before, after, node, task.gravity)));
    };
    for_each_pack(0, task.n_fronts, visit);
    return {sum_of_lanes(volume), sum_of_lanes(energy), sum_of_lanes(gain)};
  }
}
