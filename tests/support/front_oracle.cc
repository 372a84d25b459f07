#include "front_oracle.h"

#include <algorithm>

namespace rswe::test
{
  FrontOracle::FrontOracle(const Problem &problem, const double dry_depth, const double manning)
    : g(problem.context.gravity),
      dry_depth(dry_depth),
      manning(manning),
      size(problem.domain.blocks.at(0).size),
      nodes(mesh::sample_geometry(problem.domain, 0, {{0, 0}, {size[0], size[1]}}))
  {
    for (int d = 0; d < 2; ++d)
      lines.emplace_back(problem.domain.order, size[d], false);
    for (const mesh::NodeGeometry &node : nodes)
    {
      is_land.push_back(problem.bathymetry->beds({{node.coordinates}}).front().is_land);
      coriolis.push_back(problem.context.coriolis(node.coordinates));
    }
  }

  int FrontOracle::shifted(const int n, const int d, const int k) const
  {
    const int index = index_along(n, d) + k, other = n + k * (d == 0 ? 1 : size[0]);
    return index < 0 || index >= size[d] || is_land[other] ? -1 : other;
  }

  bool FrontOracle::is_rough(const Waters &state, const int n) const
  {
    const Water &own = state[n];
    bool rough = own.h <= dry_depth || dot(own.u, own.u) >= g * own.h;
    for (int d = 0; d < 2; ++d)
    {
      const int a = shifted(n, d, -1), b = shifted(n, d, 1);
      const double least = std::min({own.h, a < 0 ? own.h : state[a].h, b < 0 ? own.h : state[b].h});
      rough = rough || least <= dry_depth ||
              (a >= 0 && b >= 0 &&
               (std::abs(state[a].eta - 2 * own.eta + state[b].eta) > 0.01 * least ||
                norm(state[a].u - 2 * own.u + state[b].u) > 0.01 * std::sqrt(g * least)));
    }
    return rough;
  }

  FrontOracle::Flux FrontOracle::flux(const std::array<Water, 2> &sides, const std::array<Water, 2> &at_nodes,
                                      const Vec2 &n) const
  {
    const auto &[left, right] = sides;
    const double z =
      std::min(std::max(left.eta - left.h, right.eta - right.h), std::min(left.eta, right.eta));
    std::array<double, 2> d, u, c;
    for (int k = 0; k < 2; ++k)
    {
      d[k] = std::max(0., std::min(sides[k].eta - z, sides[k].h));
      u[k] = dot(sides[k].u, n);
      c[k] = std::sqrt(g * d[k]);
    }

    double mass = 0, momentum = 0;
    if (d[0] + d[1] > 0)
    {
      const double roe = (c[0] * u[0] + c[1] * u[1]) / (c[0] + c[1]),
                   mean_c = std::sqrt(g * (d[0] + d[1]) / 2);
      const double slow = std::min(0., d[0] == 0   ? u[1] - 2 * c[1]
                                       : d[1] == 0 ? u[0] - c[0]
                                                   : std::min(u[0] - c[0], roe - mean_c));
      const double fast = std::max(0., d[1] == 0   ? u[0] + 2 * c[0]
                                       : d[0] == 0 ? u[1] + c[1]
                                                   : std::max(u[1] + c[1], roe + mean_c));
      const auto hll = [&](const double f_left, const double f_right, const double jump)
      { return (fast * f_left - slow * f_right + slow * fast * jump) / (fast - slow); };
      mass = hll(d[0] * u[0], d[1] * u[1], d[1] - d[0]);
      momentum = hll(d[0] * (u[0] * u[0] + g * d[0] / 2), d[1] * (u[1] * u[1] + g * d[1] / 2),
                     d[1] * u[1] - d[0] * u[0]);
    }

    Flux found = {mass, mass * (mass > 0 ? left.u : right.u)};
    for (int k = 0; k < 2; ++k)
      found.push[k] = momentum - dot(found.carried, n) +
                      g / 2 *
                        ((sides[k].h + d[k]) * (z + d[k] - sides[k].eta) - d[k] * d[k] +
                         (sides[k].h + at_nodes[k].h) * (sides[k].eta - at_nodes[k].eta));
    return found;
  }

  FrontOracle::Water FrontOracle::reconstruct(const Waters &state, const int n, const int d,
                                              const int sign) const
  {
    const int other = shifted(n, d, sign), index = index_along(n, d);
    double face = 0;
    for (int k = 0; k <= std::min(index, index + sign); ++k)
      face += lines[d].weight(k);

    const bool is_end = index == 0 || index == size[d] - 1;
    const int center = is_end ? other : n, behind = shifted(center, d, -1), ahead = shifted(center, d, 1);
    const bool has_slope =
      behind >= 0 && ahead >= 0 &&
      (!is_end || std::min({state[behind].h, state[center].h, state[ahead].h}) >
                    std::max({dry_depth, state[behind].h / 4, state[center].h / 4, state[ahead].h / 4}));
    const auto at_face = [&](const auto &of)
    {
      const double a = has_slope ? of(state[center]) - of(state[behind]) : 0,
                   b = has_slope ? of(state[ahead]) - of(state[center]) : 0;
      const double slope =
        a * b <= 0 ? 0 : std::copysign(std::min({2 * std::abs(a), 2 * std::abs(b), std::abs(a + b) / 2}), a);
      return std::clamp(of(state[n]) + slope * (face - index), std::min(of(state[n]), of(state[other])),
                        std::max(of(state[n]), of(state[other])));
    };
    return {at_face([](const Water &w) { return w.eta; }),
            at_face([](const Water &w) { return w.h; }),
            {at_face([](const Water &w) { return w.u.x; }), at_face([](const Water &w) { return w.u.y; })}};
  }

  FrontOracle::Flux FrontOracle::guarded_flux(const Waters &state, const int a, const int d,
                                              const Vec2 &n) const
  {
    const int b = shifted(a, d, 1);
    const Water &left = state[a], &right = state[b];
    if (std::max(left.h, right.h) <= dry_depth || !(is_near_water[a] || is_near_water[b]))
      return {};
    const auto energy = [&](const Flux &f)
    {
      return f.mass * (g * (right.eta - left.eta) - (dot(right.u, right.u) - dot(left.u, left.u)) / 2) +
             dot(f.carried, right.u - left.u) + f.push[1] * dot(right.u, n) - f.push[0] * dot(left.u, n);
    };
    const Flux first = flux({left, right}, {left, right}, n),
               second = flux({reconstruct(state, a, d, 1), reconstruct(state, b, d, -1)}, {left, right}, n);
    const double s = energy(second) > 0 ? energy(second) / (energy(second) - std::min(energy(first), 0.)) : 0;
    return {s * first.mass + (1 - s) * second.mass,
            s * first.carried + (1 - s) * second.carried,
            {s * first.push[0] + (1 - s) * second.push[0], s * first.push[1] + (1 - s) * second.push[1]}};
  }

  void FrontOracle::add_pair(const Waters &state, const int a, const int b, const Vec2 &at_a,
                             const Vec2 &at_b, std::vector<Gain> &gains) const
  {
    const auto head = [&](const int n) { return g * state[n].eta + dot(state[n].u, state[n].u) / 2; };
    const double mass = state[a].h * dot(at_a, state[a].u) + state[b].h * dot(at_b, state[b].u);
    for (const auto &[n, area] : {std::pair{a, at_a}, {b, at_b}})
    {
      gains[n].mass += n == a ? -mass : mass;
      gains[n].force = gains[n].force - (head(b) - head(a)) * area;
      gains[n].circulation += cross(area, state[b].u - state[a].u);
      gains[n].covariant_circulation += cross(at_b, state[b].u) - cross(at_a, state[a].u);
    }
  }

  void FrontOracle::add_line(const Waters &state, const int first, const int d, std::vector<Gain> &gains,
                             std::vector<Face> &faces) const
  {
    const int stride = d == 0 ? 1 : size[0];
    // For the face after each node: the area of all its pairs, and of those that are rerouted.
    std::vector<Vec2> whole(size[d]);
    std::vector<std::optional<Vec2>> rerouted(size[d]);
    for (int i = 0; i < size[d]; ++i)
      for (int j = i + 1; j < size[d]; ++j)
      {
        const int a = first + i * stride, b = first + j * stride;
        const double q = weight(a, 0) * weight(a, 1) * lines[d].coefficient(i, j - i);
        const Vec2 at_a = q * nodes[a].basis.area_normal(d), at_b = q * nodes[b].basis.area_normal(d);
        bool has_land = false, has_front = false;
        for (int n = a; n <= b; n += stride)
        {
          has_land = has_land || is_land[n];
          has_front = has_front || fronts[n];
        }
        for (int k = i; k < j && q != 0; ++k)
        {
          whole[k] = whole[k] + at_a + at_b;
          if (has_front && !has_land)
            rerouted[k] = rerouted[k].value_or(Vec2()) + at_a + at_b;
        }
        if (!has_land && !has_front)
          add_pair(state, a, b, at_a, at_b, gains);
      }

    for (int k = 0; k + 1 < size[d]; ++k)
      if (const int a = first + k * stride, b = a + stride; rerouted[k])
      {
        gains[a].is_rerouted = gains[b].is_rerouted = true;
        if (fronts[a] || fronts[b])
          faces.push_back({a, b, whole[k], guarded_flux(state, a, d, 1 / norm(whole[k]) * whole[k])});
        else
          add_pair(state, a, b, 0.5 * *rerouted[k], 0.5 * *rerouted[k], gains);
      }
  }

  void FrontOracle::add_wall(const Water &water, const int n, const int d, const int sign, Gain &gain) const
  {
    const Vec2 area = sign * weight(n, 1 - d) * nodes[n].basis.area_normal(d), normal = 1 / norm(area) * area;
    const Water mirror = {water.eta, water.h, water.u - 2 * dot(water.u, normal) * normal};
    if (fronts[n])
      gain.momentum = gain.momentum - flux({water, mirror}, {water, mirror}, normal).push[0] * area;
    else if (index_along(n, d) == (sign < 0 ? 0 : size[d] - 1))
      gain.force = gain.force - std::sqrt(g * water.h) * dot(water.u, normal) * area;
  }

  FrontOracle::Waters FrontOracle::euler(const Waters &state, const double delta, const double dt) const
  {
    const auto count = static_cast<int>(state.size());
    std::vector<Gain> gains(count);
    std::vector<Face> faces;
    for (int n = 0; n < count; ++n)
      for (int d = 0; d < 2; ++d)
      {
        if (index_along(n, d) == 0)
          add_line(state, n, d, gains, faces);
        for (const int sign : {-1, 1})
          if (!is_land[n] && shifted(n, d, sign) < 0)
            add_wall(state[n], n, d, sign, gains[n]);
      }

    std::vector<double> outflow(count);
    for (const Face &face : faces)
      outflow[face.flux.mass > 0 ? face.a : face.b] += delta * norm(face.area) * std::abs(face.flux.mass);
    for (const auto &[a, b, area, f] : faces)
    {
      const int donor = f.mass > 0 ? a : b;
      const double held = volume(donor) * state[donor].h,
                   scale = norm(area) * (fronts[donor] && outflow[donor] > held ? held / outflow[donor] : 1);
      gains[a].mass -= scale * f.mass;
      gains[b].mass += scale * f.mass;
      gains[a].momentum = gains[a].momentum - f.push[0] * area - scale * (f.carried - f.mass * state[a].u);
      gains[b].momentum = gains[b].momentum + f.push[1] * area + scale * (f.carried - f.mass * state[b].u);
    }

    Waters next = state;
    for (int n = 0; n < count; ++n)
    {
      const auto &[eta, h, u] = state[n];
      const double v = volume(n), depth = std::max(h + delta * gains[n].mass / v, 0.);
      next[n] = {eta + (depth - h), depth, {}};
      if (is_land[n] || depth <= dry_depth)
        continue;
      const double turning =
        coriolis[n] + (gains[n].is_rerouted ? gains[n].circulation : gains[n].covariant_circulation) / v;
      const Vec2 rate = 1 / (v * (fronts[n] ? std::max(depth, h / 2) : h)) * gains[n].momentum +
                        1 / v * gains[n].force + turning * Vec2{u.y, -u.x};
      const double k = g * manning * manning * std::pow(fronts[n] ? depth : h, -4. / 3);
      if (const Vec2 free = u + delta * rate; fronts[n])
        next[n].u = 2 / (1 + std::sqrt(1 + 4 * delta * k * norm(free))) * free;
      else
        next[n].u = u + delta / std::max(1., dt * k * norm(u)) * (rate - k * norm(u) * u);
    }
    return next;
  }

  FrontOracle::Waters FrontOracle::step(const Waters &start, const double dt, std::vector<bool> is_front)
  {
    fronts = std::move(is_front);
    is_near_water.assign(start.size(), false);
    for (int n = 0; n < static_cast<int>(start.size()); ++n)
      for (const int other : {n, shifted(n, 0, -1), shifted(n, 0, 1), shifted(n, 1, -1), shifted(n, 1, 1)})
      {
        fronts[n] = !is_land[n] && (fronts[n] || (other >= 0 && is_rough(start, other)));
        is_near_water[n] = is_near_water[n] || (other >= 0 && start[other].h > dry_depth);
      }

    Waters state = start;
    for (int stage = 0; stage < 3; ++stage)
      state = euler(state, dt / 2, dt);
    for (std::size_t n = 0; n < state.size(); ++n)
    {
      const Water &a = start[n], &b = state[n];
      const double h = (2 * a.h + b.h) / 3;
      const Vec2 u = !fronts[n]      ? 1. / 3 * (2 * a.u + b.u)
                     : h > dry_depth ? 1 / (3 * h) * (2 * a.h * a.u + b.h * b.u)
                                     : Vec2();
      state[n] = {(2 * a.eta + b.eta) / 3, h, u};
    }
    return euler(state, dt / 2, dt);
  }
}
