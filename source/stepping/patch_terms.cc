#include <rswe/stepping/patch_terms.h>

namespace rswe::stepping
{
  namespace
  {
    /**
     * One upwind interface is no stiffer than an open boundary, but at a corner of a block two penalties add
     * up. With the Froude number Fr and the angle theta of the corner, this bounds what the spectrum shows:
     *
     *   1.25 (1 + Fr (1 + |cos theta|) / 2)
     */
    double corner_stiffness(const state::PatchState &water)
    {
      const grid::Patch &patch = water.patch;
      const Context &context = patch.problem.context;
      double of_flow = 0;
      for (const int q_side : {0, 1})
        for (const int r_side : {2, 3})
        {
          const int i = q_side * (patch.inner.size[0] - 1), j = (r_side - 2) * (patch.inner.size[1] - 1);
          const bool is_corner = !patch.has_halo(q_side) && !patch.has_halo(r_side);
          if (!is_corner || !(patch.interfaces[q_side] || patch.interfaces[r_side]) ||
              !water.mask.is_smooth(i, j))
            continue;
          const double speed_squared = patch.problem.is_linear()
                                         ? dot(context.background_velocity, context.background_velocity)
                                         : water.speed_squared(i, j);
          const double froude = std::sqrt(speed_squared / (water.buoyancy(i, j) * water.flow_depth(i, j)));
          const double cosine =
            patch.geometry(geometry::g_qr, i, j) /
            std::sqrt(patch.geometry(geometry::g_qq, i, j) * patch.geometry(geometry::g_rr, i, j));
          of_flow = std::max(of_flow, froude * (1 + std::abs(cosine)) / 2);
        }
      return 1.25 * (1 + of_flow);
    }

  }

  PatchTerms::PatchTerms(const grid::Patch &patch) : forcing(patch)
  {
    boundaries.reserve(patch.edges.size());
    for (const grid::Edge &edge : patch.edges)
      boundaries.emplace_back(patch.problem, edge);
  }

  void PatchTerms::set_step(const double length)
  {
    forcing.set_step(length);
    for (BoundaryTerm &boundary : boundaries)
      boundary.set_step(length);
  }

  double PatchTerms::stiffness(const state::PatchState &water) const
  {
    const grid::Patch &patch = water.patch;
    const bool has_interface =
      patch.interfaces[0] || patch.interfaces[1] || patch.interfaces[2] || patch.interfaces[3];
    double largest = has_interface && patch.problem.settings.upwind_interfaces ? corner_stiffness(water) : 1;
    for (const BoundaryTerm &boundary : boundaries)
      largest = std::max(largest, boundary.stiffness(water));
    return largest;
  }
}
