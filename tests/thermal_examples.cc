// The shipped cases of the thermal model, at reduced size.

#include <complex>

#include "support/run.h"

namespace rswe::test
{
  namespace
  {
    using Complex = std::complex<double>;

    const Settings only_numbers = {"Output/Interval=0", "Output/Report=false"};

    /// The rate between two meshes, when half of the vortex has left.
    double rate_of_vortex(const int order, const std::string &nodes)
    {
      const Columns table =
        converge("prm/thermal_vortex.prm", {"End time=2.5", concat("Discretization/Order=", order)}, nodes);
      report(concat("error of the thermal vortex at order ", order, " on ", nodes), table.at("l2").back());
      return report("its rate", table.at("rate").back());
    }

    /**
     * A disturbance exp(lambda t + i m phi) of the vortex of prm/thermal_instability.prm, which turns at the
     * rate Omega, and has the absolute vorticity Z and the buoyancy B. With s = lambda + i m Omega, its
     * velocity (u, v), depth h and pressure p obey
     *
     *   s u - (1 + 2 Omega) v = -p' + h B' / 2      s h + ((r u)' + i m v) / r = 0
     *   s v + Z u = -i m p / r                      p = B h - B' u / 2s
     *
     * This integrates them outwards from near the centre, and returns r u far away, which is zero for a mode.
     */
    Complex far_flux(const Complex &lambda)
    {
      constexpr double rossby = 0.2, g = 0.5, dr = 1e-3;
      constexpr Complex im = {0, 3};
      const auto slopes = [&](const double r, const Complex &ru, const Complex &p)
      {
        const double t = std::tanh(r * r), omega = rossby * (1 - t * t), z = 1 + omega * (2 - 4 * r * r * t),
                     b = g - rossby * (1 - t) - rossby * rossby * (2. / 3 - t + t * t * t / 3),
                     half_slope = r * omega * (1 + omega);
        const Complex s = lambda + im * omega, u = ru / r, v = -(z * u + im * p / r) / s,
                      h = (p + half_slope * u / s) / b;
        return std::pair{-r * s * h - im * v, -s * u + (1 + 2 * omega) * v + h * half_slope};
      };
      Complex ru = 0, p = 1;
      for (int n = 10; n < 3000; ++n)
      {
        const auto [first_ru, first_p] = slopes(n * dr, ru, p);
        const auto [of_ru, of_p] = slopes((n + 0.5) * dr, ru + dr / 2 * first_ru, p + dr / 2 * first_p);
        ru += dr * of_ru;
        p += dr * of_p;
      }
      return ru;
    }

    /// The lambda of the fastest mode with three lobes, by the secant method.
    Complex unstable_mode()
    {
      Complex last = {0.08, -0.55}, lambda = {0.07, -0.53};
      for (int n = 0; n < 30 && std::abs(lambda - last) > 1e-9; ++n)
        last = std::exchange(lambda, lambda - (lambda - last) / (1. - far_flux(last) / far_flux(lambda)));
      return lambda;
    }

    /// The complex amplitude of the three lobes at each row. These differences drop all even patterns.
    std::vector<Complex> lobes(const Outcome &outcome)
    {
      Columns at = outcome.csv("gauges.csv");
      std::vector<Complex> found(at["time"].size());
      for (std::size_t n = 0; n < found.size(); ++n)
        found[n] = {at["east.buoyancy"].at(n) - at["west.buoyancy"].at(n),
                    at["north.buoyancy"].at(n) - at["south.buoyancy"].at(n)};
      return found;
    }
  }

  CASE_TEST(ThermalExamples, TheVortexLeaves, "prm/thermal_vortex.")
  {
    const Outcome outcome = run("prm/thermal_vortex.prm", only_numbers + Settings{"Mesh/Nodes=41"});
    EXPECT_EQ(outcome.errors, "");
    const std::vector<double> buoyancy = outcome.gauge("exit.buoyancy");
    EXPECT_NEAR(report("least buoyancy at the exit", *std::min_element(buoyancy.begin(), buoyancy.end())),
                0.9 / 1.44, 5e-3);
    EXPECT_LT(report("what the vortex leaves behind", outcome.summary("error.max")), 2e-3);
  }

  TEST(ThermalExamples, TheVortexConvergesAtTheRatesOfTheClosures)
  {
    EXPECT_GT(rate_of_vortex(4, "41,81"), 2.9);
    EXPECT_GT(rate_of_vortex(6, "41,81"), 3.9);
  }

  CASE_TEST(ThermalExamples, TheInstabilityGrowsAsItsNormalModeDoes, "prm/thermal_instability.")
  {
    const std::vector<Complex> amplitude =
      lobes(run("prm/thermal_instability.prm",
                only_numbers + Settings{"Mesh/Nodes=101", "Constants=Ro=0.2, seed=1e-7", "End time=100"}));
    constexpr int n_rows = 30;
    Complex measured = 0;
    for (int n = 100 - n_rows; n < 100; ++n)
      measured += std::log(amplitude.at(n + 1) / amplitude.at(n)) / static_cast<double>(n_rows);

    const Complex lambda = unstable_mode();
    EXPECT_NEAR(report("growth rate", measured.real()) / report("of the mode", lambda.real()), 1, 0.05);
    EXPECT_NEAR(report("frequency", std::abs(measured.imag())) / report("of the mode", -lambda.imag()), 1,
                0.01);
  }

  CASE_TEST(ThermalExamples, Williamson2StaysSteady, "prm/thermal_williamson2.")
  {
    std::vector<double> errors;
    for (const int nodes : {13, 25})
    {
      const Outcome outcome =
        run("prm/thermal_williamson2.prm", only_numbers + Settings{concat("Mesh/Nodes=", nodes)});
      EXPECT_EQ(outcome.errors, "");
      EXPECT_NEAR(outcome.statistic("volume").back() / outcome.statistic("volume").front(), 1, 1e-13);
      report(concat("thermal Williamson 2 on ", nodes, ", elevation"), outcome.summary("error.l2_elevation"));
      errors.push_back(report("buoyancy", outcome.summary("error.l2_buoyancy")));
    }
    EXPECT_LT(errors[1], 1e-3);
    EXPECT_GT(std::log2(errors[0] / errors[1]), 2.9);
  }
}
