#pragma once

#include <rswe/equations/vector.h>

/**
 * @file
 * The finite-volume flux that takes over at *fronts*: shorelines, bores and supercritical flow.
 *
 * A *face* lies between two neighbouring nodes a and b, and has the area vector A = |A| n from a to b. With a
 * node's area V, its flux acts as
 *
 *   V h_t at a  -=  |A| F          V h u_t at a  -=  |A| (P_a n + C - F u_a)
 *   V h_t at b  +=  |A| F          V h u_t at b  +=  |A| (P_b n + C - F u_b)
 *
 * It conserves mass, keeps a lake at rest beside dry land, and makes no energy.
 */
namespace rswe::equations
{
  /// The water at a node, or on one side of a face.
  template <typename Number>
  struct Column
  {
    Number elevation;
    Number depth;
    Vector<Number> u;
  };

  template <typename Number>
  struct FaceFlux
  {
    /// F, the volume that crosses a metre of the face in a second.
    Number mass;
    /// C, the momentum that it carries: F times the velocity upwind.
    Vector<Number> carried;
    /// P_a and P_b: the pressure on the face and on the bed, less that of the node's own water at rest.
    Number push[2];
  };

  /// The mass flux F of a Riemann problem, and its flux of normal momentum less g d^2 / 2 of each side.
  template <typename Number>
  struct NormalFlux
  {
    Number mass;
    Number momentum[2];
  };

  /**
   * The flux of Harten, Lax and van Leer for the depths @p d and the normal velocities @p u, with the speeds
   * of Einfeldt, SIAM J. Numer. Anal. 25, 294 (1988), and those of a rarefaction towards a dry side. With the
   * unknowns U, their fluxes f, and [.] the right value less the left one, it is
   *
   *   f_left + s_left (s_right [U] - [f]) / (s_right - s_left)          s_left <= 0 <= s_right
   *
   * The @p depth_jump is [d].
   */
  template <typename Number>
  RSWE_INLINE NormalFlux<Number> hll_flux(const Number (&d)[2], const Number &depth_jump,
                                          const Number (&u)[2], const double g)
  {
    const Number none = constant<Number>(0);
    const Number c[2] = {square_root<Number>(scalar<Number>(g) * d[0]),
                         square_root<Number>(scalar<Number>(g) * d[1])};
    const Number mean_u =
      multiply_add<Number>(c[0], u[0], c[1] * u[1]) / maximum<Number>(c[0] + c[1], tiny<Number>());
    const Number mean_gd = scalar<Number>(0.5 * g) * (d[0] + d[1]), mean_c = square_root(mean_gd);

    const Number slowest =
      d[1] > none ? (d[0] > none ? minimum<Number>(u[0] - c[0], mean_u - mean_c) : Number(u[1] - 2 * c[1]))
                  : Number(u[0] - c[0]);
    const Number fastest =
      d[0] > none ? (d[1] > none ? maximum<Number>(u[1] + c[1], mean_u + mean_c) : Number(u[0] + 2 * c[0]))
                  : Number(u[1] + c[1]);
    const Number left = minimum(slowest, none), right = maximum(fastest, none);
    const Number share = left / maximum<Number>(right - left, tiny<Number>());

    const Number flux[2] = {d[0] * u[0], d[1] * u[1]}, advection = flux[0] * u[0];
    const Number flux_jump = flux[1] - flux[0], pressure_jump = mean_gd * depth_jump;
    const Number momentum_jump = (flux[1] * u[1] - advection) + pressure_jump;
    const Number momentum =
      multiply_add<Number>(share, multiply_add<Number>(right, flux_jump, -momentum_jump), advection);
    return {multiply_add<Number>(share, multiply_add<Number>(right, depth_jump, -flux_jump), flux[0]),
            {momentum, momentum - pressure_jump}};
  }

  /**
   * The flux between the water on the two @p sides of a face, which was reconstructed from the @p nodes. It
   * passes over the sill of Chen and Noelle, SIAM J. Numer. Anal. 55, 758 (2017), whose height is z:
   *
   *   z   = min(the higher bed, the lower surface)          d_K = min(eta_K - z, h_K)
   *   P_K = M - C . n + g/2 ((h_K + d_K)(z + d_K - eta_K) - d_K^2 + (h_K + h_k)(eta_K - eta_k))
   *
   * Here K is a side, k its node, and M the flux of normal momentum for the depths d.
   */
  template <typename Number>
  RSWE_INLINE FaceFlux<Number> flux_over_sill(const Column<Number> *sides, const Column<Number> *nodes,
                                              const Vector<Number> &n, const double g)
  {
    const Number beds[2] = {sides[0].elevation - sides[0].depth, sides[1].elevation - sides[1].depth};
    const Number sill = minimum(maximum(beds[0], beds[1]), minimum(sides[0].elevation, sides[1].elevation));
    // Written so, a level surface gives the same depth on both sides to the last bit.
    const Number d[2] = {beds[0] > sill ? sides[0].depth : Number(sides[0].elevation - sill),
                         beds[1] > sill ? sides[1].depth : Number(sides[1].elevation - sill)};
    const Number u[2] = {dot(sides[0].u, n), dot(sides[1].u, n)};
    // The depths have lost the last digits of a small wave on deep water, and the elevations have not.
    const Number depth_jump = maximum(beds[0], beds[1]) > sill
                                ? Number(d[1] - d[0])
                                : Number(sides[1].elevation - sides[0].elevation);
    const NormalFlux<Number> normal = hll_flux(d, depth_jump, u, g);

    const auto is_forward = normal.mass > 0;
    const Vector<Number> upwind = {is_forward ? sides[0].u.x : sides[1].u.x,
                                   is_forward ? sides[0].u.y : sides[1].u.y,
                                   is_forward ? sides[0].u.z : sides[1].u.z};
    const Number carried_along_n = normal.mass * (is_forward ? u[0] : u[1]);

    FaceFlux<Number> flux = {normal.mass, normal.mass * upwind, {}};
#pragma GCC unroll 2
    for (int k = 0; k < 2; ++k)
    {
      const Number of_step = (sides[k].depth + d[k]) * minimum<Number>(sill - beds[k], constant<Number>(0));
      const Number of_slope = (sides[k].depth + nodes[k].depth) * (sides[k].elevation - nodes[k].elevation);
      flux.push[k] = multiply_add<Number>(constant<Number>(0.5 * g), of_step + of_slope,
                                          normal.momentum[k] - carried_along_n);
    }
    return flux;
  }

  /**
   * The energy that a metre of a face makes each second, with [.] the value at node b less that at a:
   *
   *   Pi = F (g [eta] - [|u|^2] / 2) + C . [u] + P_b u_b . n - P_a u_a . n
   */
  template <typename Number>
  RSWE_INLINE Number energy_made(const FaceFlux<Number> &flux, const Column<Number> *nodes,
                                 const Vector<Number> &n, const double g)
  {
    const Vector<Number> jump = nodes[1].u - nodes[0].u;
    return flux.mass * (scalar<Number>(g) * (nodes[1].elevation - nodes[0].elevation) -
                        0.5 * dot(jump, nodes[1].u + nodes[0].u)) +
           dot(flux.carried, jump) + (flux.push[1] * dot(nodes[1].u, n) - flux.push[0] * dot(nodes[0].u, n));
  }

  /// Van Leer's monotonised central slope: zero at an extreme, and else min(2 behind, the
  /// mean, 2 ahead) in size.
  template <typename Number>
  RSWE_INLINE Number limited_slope(const Number &behind, const Number &ahead)
  {
    const Number none = constant<Number>(0), mean = 0.5 * (behind + ahead);
    const Number highest = 2 * maximum(minimum(behind, ahead), none),
                 lowest = 2 * minimum(maximum(behind, ahead), none);
    return minimum(maximum(mean, lowest), highest);
  }

  /// Where a face lies among the four nodes of a line that its flux reads.
  template <typename Number>
  struct FacePlace
  {
    /// Its distance from a, in spacings. That is 1/2, except near the edge of a block.
    Number position;
    /// 1 if a, or b, ends its block and takes the other's slope, and else 0.
    Number borrows_slope[2];
  };

  /// Takes the values of four nodes in a line to the two sides of the face in their middle.
  template <typename Number>
  RSWE_INLINE void reconstruct(const Number (&line)[4], const FacePlace<Number> &place, Number &left,
                               Number &right)
  {
    // An end node stands for the missing one beyond it too, so its own slope is zero.
    const Number jump = line[2] - line[1];
    const Number of_a = limited_slope<Number>(line[1] - line[0], jump),
                 of_b = limited_slope<Number>(jump, line[3] - line[2]);
    const Number lowest = minimum(line[1], line[2]), highest = maximum(line[1], line[2]);
    left = multiply_add<Number>(place.position, multiply_add(place.borrows_slope[0], of_b, of_a), line[1]);
    right =
      multiply_add<Number>(place.position - 1, multiply_add(place.borrows_slope[1], of_a, of_b), line[2]);
    left = minimum(maximum(left, lowest), highest);
    right = minimum(maximum(right, lowest), highest);
  }

  /**
   * The flux through the face in the middle of a @p line of four nodes, per metre.
   *
   * It is of second order unless that would make energy. The first-order flux never does, so the share
   * Pi_2 / (Pi_2 - Pi_1) of it is then mixed in. Without this guard, water on a rough bed gets caught in
   * pockets that the reconstruction invents, and speeds up without bound.
   */
  template <typename Number>
  RSWE_INLINE FaceFlux<Number> face_flux(const Column<Number> (&line)[4], FacePlace<Number> place,
                                         const Vector<Number> &n, const double g, const double dry_depth)
  {
    // Beside dry land a borrowed slope would set a lake in motion. Beside much deeper water it would give the
    // face many times the depth of the end node, which then drives a jet.
    const Number shallowest =
      minimum(minimum(line[0].depth, line[1].depth), minimum(line[2].depth, line[3].depth));
    const Number deepest =
      maximum(maximum(line[0].depth, line[1].depth), maximum(line[2].depth, line[3].depth));
    const auto may_borrow = shallowest > maximum<Number>(0.25 * deepest, constant<Number>(dry_depth));
    place.borrows_slope[0] = where(may_borrow, place.borrows_slope[0]);
    place.borrows_slope[1] = where(may_borrow, place.borrows_slope[1]);

    Column<Number> sides[2];
    reconstruct<Number>({line[0].elevation, line[1].elevation, line[2].elevation, line[3].elevation}, place,
                        sides[0].elevation, sides[1].elevation);
    reconstruct<Number>({line[0].depth, line[1].depth, line[2].depth, line[3].depth}, place, sides[0].depth,
                        sides[1].depth);
    reconstruct<Number>({line[0].u.x, line[1].u.x, line[2].u.x, line[3].u.x}, place, sides[0].u.x,
                        sides[1].u.x);
    reconstruct<Number>({line[0].u.y, line[1].u.y, line[2].u.y, line[3].u.y}, place, sides[0].u.y,
                        sides[1].u.y);
    reconstruct<Number>({line[0].u.z, line[1].u.z, line[2].u.z, line[3].u.z}, place, sides[0].u.z,
                        sides[1].u.z);

    const Column<Number> *const nodes = line + 1;
    const FaceFlux<Number> second = flux_over_sill<Number>(sides, nodes, n, g),
                           first = flux_over_sill<Number>(nodes, nodes, n, g);
    const Number gain = maximum(energy_made(second, nodes, n, g), constant<Number>(0)),
                 loss = maximum<Number>(-energy_made(first, nodes, n, g), tiny<Number>());
    const Number share = gain / (gain + loss);

    // A film that counts as dry stays where it is.
    const Number is_open =
      where(maximum(nodes[0].depth, nodes[1].depth) > scalar<Number>(dry_depth), constant<Number>(1));
    const Number of_first = is_open * share, of_second = is_open - of_first;
    return {of_first * first.mass + of_second * second.mass,
            of_first * first.carried + of_second * second.carried,
            {of_first * first.push[0] + of_second * second.push[0],
             of_first * first.push[1] + of_second * second.push[1]}};
  }

  /// P of a wall, from the flux against the water's mirror image: h u_n (c + max(u_n, 0)).
  template <typename Number>
  RSWE_INLINE Number push_of_wall(const Number &depth, const Number &u_n, const double g)
  {
    return depth * u_n * (square_root<Number>(scalar<Number>(g) * depth) + maximum(u_n, constant<Number>(0)));
  }

  /**
   * Faces feel a force as a slope of the bed, so that a surface can balance it exactly. This is the rise of
   * that bed from a to b, for the mean components along the line of an acceleration and of a stress:
   *
   *   -(acceleration + stress / mean depth) / g
   *
   * Below the @p fade_depth the stress falls with the square of the depth, or it would blow a film
   * up any slope. Its part is also at most h_a + h_b, which is what a wind can pile up against a
   * shore within one spacing.
   */
  template <typename Number>
  RSWE_INLINE Number apparent_rise(const Number &acceleration, const Number &stress,
                                   const Number &sum_of_depths, const double g, const double fade_depth)
  {
    const Number depth = 0.5 * sum_of_depths, at_least_fade = maximum(depth, constant<Number>(fade_depth));
    const Number of_stress = stress * depth / (scalar<Number>(g) * at_least_fade * at_least_fade);
    return -(acceleration / scalar<Number>(g) +
             minimum(maximum<Number>(of_stress, -sum_of_depths), sum_of_depths));
  }
}
