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
     * An independent model of a small disturbance exp(i m phi) of the vortex in prm/thermal_instability.prm.
     * That turns at the rate Omega, and has the absolute vorticity Z and the buoyancy B. With
     * D = d/dt + i m Omega and the pressure p = B h + b / 2, the disturbance obeys
     *
     *   D u = (1 + 2 Omega) v - p' + h B' / 2      D h = -((r u)' + i m v) / r
     *   D v = -Z u - i m p / r                     D b = -B' u
     *
     * The cells are rings between two walls, and u lies on the inner face of each.
     */
    class Rings
    {
    public:
      explicit Rings(const double seed)
      {
        for (int n = 0; n < n_rings; ++n)
        {
          faces.emplace_back(0.05 + n * dr);
          const double r = centers.emplace_back(faces.back().r + dr / 2).r;
          state[n].b = 30 * seed * r * r * r * std::exp(-6 * r * r);
        }
      }

      /// By the Taylor series of the fourth order.
      void advance(const int seconds)
      {
        constexpr int steps_per_second = 30;
        for (int step = 0; step < seconds * steps_per_second; ++step)
        {
          Cells stage = state;
          for (const double divisor : {4, 3, 2, 1})
            stage = add_tendency(stage, 1 / (divisor * steps_per_second));
          state = stage;
        }
      }

      /// At r = 0.5.
      Complex buoyancy_at_gauges() const { return state[22].b; }

    private:
      struct Vortex
      {
        explicit Vortex(const double r) : r(r)
        {
          constexpr double rossby = 0.2, g = 0.5;
          const double t = std::tanh(r * r);
          omega = rossby * (1 - t * t);
          z = 1 + omega * (2 - 4 * r * r * t);
          b = g - rossby * (1 - t) - rossby * rossby * (2. / 3 - t + t * t * t / 3);
          slope = 2 * r * omega * (1 + omega);
        }
        double r, omega, z, b, slope;
      };

      struct Cell
      {
        Complex u, v, h, b;
      };
      static constexpr int n_rings = 100;
      static constexpr double dr = 0.02;
      /// One more holds the outer wall.
      using Cells = std::array<Cell, n_rings + 1>;

      /// The state, plus @p dt times the tendency of @p stage.
      Cells add_tendency(const Cells &stage, const double dt) const
      {
        constexpr Complex im = {0, 3};
        Cells sum = state;
        Complex last_p;
        for (int n = 0; n < n_rings; ++n)
        {
          const auto &[u, v, h, b] = stage[n];
          const Vortex &at = centers[n], &face = faces[n];
          const Complex p = at.b * h + b / 2., outer_u = stage[n + 1].u, mean_u = (u + outer_u) / 2.;
          sum[n].v -= dt * (im * (at.omega * v + p / at.r) + at.z * mean_u);
          sum[n].h -=
            dt * (im * (at.omega * h + v / at.r) + ((face.r + dr) * outer_u - face.r * u) / (dr * at.r));
          sum[n].b -= dt * (im * at.omega * b + at.slope * mean_u);
          if (n > 0)
            sum[n].u -= dt * (im * face.omega * u - (0.5 + face.omega) * (v + stage[n - 1].v) +
                              (p - last_p) / dr - face.slope / 4 * (h + stage[n - 1].h));
          last_p = p;
        }
        return sum;
      }

      std::vector<Vortex> faces;
      std::vector<Vortex> centers;
      Cells state = {};
    };
  }

  CASE_TEST(ThermalExamples, TheVortexLeaves, "prm/thermal_vortex.")
  {
    const Outcome outcome = run("prm/thermal_vortex.prm", only_numbers + Settings{"Mesh/Nodes=41"});
    EXPECT_EQ(outcome.errors, "");
    const std::vector<double> buoyancy = outcome.gauge("exit.buoyancy");
    EXPECT_NEAR(report("least buoyancy at the exit", *std::min_element(buoyancy.begin(), buoyancy.end())),
                0.9 / 1.44, 5e-3);
    EXPECT_LT(report("what the vortex leaves behind", outcome.summary("error.max")), 2.1e-3);
  }

  TEST(ThermalExamples, TheVortexConvergesAtTheRatesOfTheClosures)
  {
    EXPECT_GT(rate_of_vortex(4, "41,81"), 2.9);
    EXPECT_GT(rate_of_vortex(6, "41,81"), 3.9);
  }

  CASE_TEST(ThermalExamples, TheInstabilityGrowsAsLinearTheorySays, "prm/thermal_instability.")
  {
    Columns at = run("prm/thermal_instability.prm",
                     only_numbers + Settings{"Mesh/Nodes=101", "Discretization/Order=6",
                                             "Constants=Ro=0.2, seed=1e-6", "End time=60"})
                   .csv("gauges.csv");
    // These differences drop the vortex itself, and all else that has an even number of lobes.
    const Complex lobes = 0.5 * Complex(at["east.buoyancy"].at(60) - at["west.buoyancy"].at(60),
                                        at["north.buoyancy"].at(60) - at["south.buoyancy"].at(60));
    // The rings are 2.2 % from their own limit.
    Rings theory(1e-6);
    const Complex at_start = theory.buoyancy_at_gauges();
    theory.advance(60);
    EXPECT_GT(report("growth of the lobes", std::abs(lobes / at_start)), 50);
    EXPECT_LT(report("their distance from linear theory", std::abs(lobes / theory.buoyancy_at_gauges() - 1.)),
              0.03);
  }

  CASE_TEST(ThermalExamples, Williamson2StaysSteady, "prm/thermal_williamson2.")
  {
    std::vector<double> errors;
    for (const int nodes : {25, 49})
    {
      const Outcome outcome =
        run("prm/thermal_williamson2.prm", only_numbers + Settings{concat("Mesh/Nodes=", nodes)});
      EXPECT_EQ(outcome.errors, "");
      EXPECT_NEAR(outcome.statistic("volume").back() / outcome.statistic("volume").front(), 1, 1e-13);
      report(concat("thermal Williamson 2 on ", nodes, ", elevation"), outcome.summary("error.l2_elevation"));
      errors.push_back(report("buoyancy", outcome.summary("error.l2_buoyancy")));
    }
    EXPECT_LT(errors[1], 1.3e-4);
    EXPECT_GT(std::log2(errors[0] / errors[1]), 2.9);
  }
}
