#include <rswe/base/arithmetic.h>
#include <rswe/boundary/interface.h>

namespace rswe::boundary
{
  /// The paper's equations 4.6 and 4.7. The penalty brings rho, the excess of 2 c - u_n
  /// over the data's, to zero.
  class Riemann : public Interface
  {
  public:
    /// Roots and divisions are what a penalty costs, so the usual one is found for two nodes at once.
    void penalize(const Trace<double> *inner, const Trace<double> *data, Penalty<double> *penalties,
                  const std::size_t count) const override
    {
      std::size_t n = 0;
      for (; n + 1 < count && !is_published(); n += 2)
        if (!penalize_two(inner + n, data + n, penalties + n))
          for (const std::size_t one : {n, n + 1})
            penalties[one] = nonlinear(inner[one], data[one]);
      for (; n < count; ++n)
        penalties[n] = nonlinear(inner[n], data[n]);
    }

    void penalize(const Trace<Dual> *inner, const Trace<double> *data, Penalty<Dual> *penalties,
                  const std::size_t count) const override
    {
      for (std::size_t n = 0; n < count; ++n)
        penalties[n] = nonlinear(inner[n], data[n]);
    }

    double reflection(const WaveSpeeds & /*lambda*/) const override { return 0; }
    bool admits_waves() const override { return true; }
    bool is_transparent() const override { return true; }

  private:
    template <typename Number>
    Penalty<Number> nonlinear(const Trace<Number> &inner, const Trace<double> &data) const
    {
      const Number c = inner.wave_speed();
      if (inner.u_n >= c)
        return {};
      if (inner.u_n <= -c)
        return {inner.mass_flux() - data.mass_flux(), inner.bernoulli() - data.bernoulli(),
                tangential_penalty(inner, data)};

      const Number g = inner.gravity, h = inner.depth();
      const auto rho =
        excess<Number>(g, inner.elevation - data.elevation, c + data.wave_speed(), inner.u_n - data.u_n);
      if (is_published())
        return {-h * c * rho / (2 * (c + inner.u_n)), c * rho / 4, tangential_penalty(inner, data)};
      return upwind<Number>(g, h, c, inner.u_n, rho, inner.u_s - data.u_s);
    }

    /// rho, with its differences expanded, so that a small wave on deep water keeps its digits.
    template <typename Number>
    static Number excess(const Number &g, const Number &jump_of_elevation, const Number &sum_of_speeds,
                         const Number &jump_of_u_n)
    {
      return 2 * g * jump_of_elevation / sum_of_speeds - jump_of_u_n;
    }

    template <typename Number>
    static Penalty<Number> upwind(const Number &g, const Number &h, const Number &c, const Number &u_n,
                                  const Number &rho, const Number &jump_of_u_s)
    {
      const Number u_star = u_n + rho / 2;
      const Number depth_excess = rho / 4 * (2 * c - rho / 4) / g;
      const Number s_h = depth_excess * u_star - h * rho / 2;
      const Number flux_star = h * u_n - s_h;
      return {s_h, g * depth_excess - rho / 4 * (u_n + u_star),
              minimum(flux_star, constant<Number>(0)) * jump_of_u_s / h};
    }

    /// The upwind penalties of two nodes, to the same bits as nonlinear(). False unless both are subcritical.
    [[gnu::always_inline]] static bool penalize_two(const Trace<double> *inner, const Trace<double> *data,
                                                    Penalty<double> *penalties)
    {
      using Two [[gnu::vector_size(2 * sizeof(double))]] = double;
      using Water = Trace<double>;
      const auto both = [](const Water *waters, double Water::*part) {
        return Two{waters[0].*part, waters[1].*part};
      };
      const auto jump = [&](double Water::*part) { return both(inner, part) - both(data, part); };
      const auto depth = [&](const Water *waters)
      { return both(waters, &Water::rest_depth) + both(waters, &Water::elevation); };
      const auto wave_speed = [&](const Water *waters)
      {
        const Two square = both(waters, &Water::gravity) * depth(waters);
        return Two{std::sqrt(square[0]), std::sqrt(square[1])};
      };

      const Two g = both(inner, &Water::gravity), c = wave_speed(inner), u_n = both(inner, &Water::u_n);
      if (!(std::abs(u_n[0]) < c[0] && std::abs(u_n[1]) < c[1]))
        return false;
      const Two rho = excess(g, jump(&Water::elevation), c + wave_speed(data), jump(&Water::u_n));
      const auto [s_h, s_n, s_s] = upwind(g, depth(inner), c, u_n, rho, jump(&Water::u_s));
      for (const int n : {0, 1})
        penalties[n] = {s_h[n], s_n[n], s_s[n]};
      return true;
    }
  };

  RSWE_REGISTER(Riemann, "riemann",
                "Imposes the incoming Riemann invariant 2c - u_n. It lets waves out, and is stable in all "
                "subcritical flow.");
}
