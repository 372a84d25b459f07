// States that must stay as they are, and budgets that must close over a run.

#include "support/model.h"

namespace rswe::test
{
  namespace
  {
    const Settings hump = formula("Initial state", "0.3*exp(-((x - 10)^2 + (y - 5)^2)/100)");

    double volume_residual(const Outcome &outcome)
    {
      Columns table = outcome.csv("statistics.csv");
      return (table["volume"].back() - table["volume"].front() - table["volume_inflow"].back() -
              table["volume_forcing"].back()) /
             table["volume"].front();
    }

    double energy_residual(const Outcome &outcome)
    {
      Columns table = outcome.csv("statistics.csv");
      return table["energy"].back() - table["energy"].front() - table["energy_boundary"].back() -
             table["energy_dissipation"].back() - table["energy_forcing"].back();
    }
  }

  TEST(Balance, AUniformFlowIsKeptOnCurvedMeshes)
  {
    for (const Settings &mesh :
         {Settings{"Mesh/Type=panel"}, Settings{"Mesh/Type=seashell"},
          Settings{"Mesh/Type=generator", "Mesh/Name=hyper_ball", "Mesh/Arguments=0, 0 : 50 : false"}})
      for (const int order : {2, 4, 6, 8})
        EXPECT_LT(run("", basin() + mesh + formula("Exact solution", "0.1", "1; -2") +
                            Settings{"End time=20", concat("Discretization/Order=", order)})
                    .summary("error.max"),
                  1e-11);
  }

  TEST(Balance, ALakeStaysAtRestOnARoughBed)
  {
    std::mt19937 random(1);
    for (const int order : {2, 4, 6, 8})
      for (const char *type : {"riemann", "mass flux", "bernoulli", "elevation", "wall"})
        for (const bool is_rough_sea : {false, true})
        {
          const Settings settings = {concat("Discretization/Order=", order),
                                     concat("Boundary default/Type=", type), "Equations/Coriolis=2",
                                     "Discretization/Time step=0.001",
                                     concat("Discretization/Dissipation=", is_rough_sea ? 0.2 : 0)};
          const Outcome outcome =
            run("", basin() + random_mesh(random, 17, 18) + random_bed(random, is_rough_sea) +
                      formula("Exact solution", "0.37", "0; 0") + settings);
          EXPECT_EQ(outcome.summary("steps"), 1000);
          EXPECT_LT(outcome.summary("error.max"), 1e-13) << join(settings, " ");
        }
  }

  TEST(Balance, AHumpNeverGainsEnergyWhereTheDepthVariesAlongAnOpenBoundary)
  {
    const Settings settings = {"Mesh/Type=panel", "Mesh/Nodes=41", "Bathymetry/Depth=3 + 2*sin(x/7)*cos(y/9)",
                               "End time=60", "Output/Statistics interval=0.5"};
    const std::vector<double> energy = run("", basin() + hump + settings).statistic("energy");
    EXPECT_TRUE(std::is_sorted(energy.rbegin(), energy.rend()));
    EXPECT_LT(energy.back(), 0.02 * energy.front());
  }

  TEST(Balance, AnObliqueCurrentCarriesAHumpAwayAndTheVolumeIsAccountedFor)
  {
    const Settings current = formula("Boundary default/Data", "0", "1; 0.6") +
                             Settings{"Initial state/Velocity=1; 0.6", "Mesh/Nodes=41", "End time=400",
                                      "Output/Gauges=a: 0, 0", "Discretization/Dissipation=0.2"};
    const Outcome outcome = run("", basin() + hump + current);
    EXPECT_NEAR(volume_residual(outcome), 0, 1e-13);
    EXPECT_NEAR(outcome.statistic("volume_inflow").back(), -0.3 * 100 * pi, 1e-3);
    EXPECT_NEAR(outcome.gauge("a.elevation").back(), 0, 1e-7);
  }

  TEST(Balance, TheEnergyBudgetClosesAtFourthOrderInTime)
  {
    const Settings settings = basin() + hump +
                              Settings{"Mesh/Type=generator",
                                       "Mesh/Name=hyper_ball",
                                       "Mesh/Arguments=0, 0 : 30 : false",
                                       "End time=8",
                                       "Equations/Coriolis=0.3",
                                       "Discretization/Dissipation=0.2",
                                       "Forcing a/Type=function",
                                       "Forcing a/Mass=0.001*sin(t)",
                                       "Forcing a/Potential=0.01*x*cos(t)",
                                       "Forcing b/Type=linear drag",
                                       "Forcing b/Coefficient=0.05"};
    const Outcome coarse = run("", settings + Settings{"Discretization/Time step=0.04"}),
                  fine = run("", settings + Settings{"Discretization/Time step=0.02"});
    EXPECT_NEAR(report("volume residual", volume_residual(coarse)), 0, 5e-16);
    EXPECT_GT(
      report("rate of the energy residual", std::log2(energy_residual(coarse) / energy_residual(fine))), 4.2);
  }

  TEST(Balance, TotalVorticityIsConservedOnAPeriodicMesh)
  {
    const Settings settings = {"Mesh/Type=mapping",           "Mesh/Map=20*q + sin(2*pi*r); 20*r",
                               "Mesh/Periodic=x, y",          "Mesh/Nodes=33",
                               "Equations/Coriolis=1",        "End time=10",
                               "Output/Statistics interval=1"};
    const Outcome outcome = run(
      "", basin() + settings + formula("Initial state", "0.1*cos(pi*x/10)", "sin(pi*y/10); cos(pi*x/5)/2"));
    EXPECT_LT(largest_magnitude(outcome.statistic("vorticity")), 1e-12);
    const std::vector<double> enstrophy = outcome.statistic("enstrophy");
    EXPECT_NEAR(enstrophy.back() / enstrophy.front(), 1, 1e-3);
  }

  TEST(Balance, ADiscreteGeostrophicFlowIsSteadyOnACurvedMesh)
  {
    std::mt19937 random(2);
    constexpr int size = 24;
    constexpr double f = 3, g = 9.81;
    for (const int order : {2, 4, 6, 8})
    {
      Discrete model(basin() + random_mesh(random, size, size) +
                     Settings{"Equations/Model=linear", concat("Equations/Coriolis=", f),
                              "Boundary default/Type=wall", concat("Discretization/Order=", order)});
      const grid::Patch &patch = *model.grid.patches.at(0);
      NodeView<Real> unknowns;
      model.set_state([&](const grid::Patch &, const NodeView<Real> &all) { unknowns = all; });
      Box({{1, 1}, {size - 2, size - 2}})
        .for_each([&](const int i, const int j) { unknowns.set(0, i, j, uniform(random, -1, 1)); });

      const sbp::Derivative d(order, size, false);
      const std::vector<mesh::NodeGeometry> nodes =
        mesh::sample_geometry(model.problem.domain, 0, patch.inner);
      patch.inner.for_each(
        [&](const int i, const int j)
        {
          Vec2 slope;
          for (int k = 0; k < size; ++k)
            slope = slope + Vec2{d.coefficient(i, k - i) * unknowns(0, k, j),
                                 d.coefficient(j, k - j) * unknowns(0, i, k)};
          const mesh::Basis &basis = nodes[patch.inner.index(i, j)].basis;
          const Vec2 u =
            basis.covariant(g / (f * basis.jacobian()) * (slope.x * basis.e_r - slope.y * basis.e_q));
          unknowns.set(1, i, j, u.x);
          unknowns.set(2, i, j, u.y);
        });
      model.evaluate();
      // The terms that cancel are of the order of 1e4.
      for (int c = 0; c < 3; ++c)
        patch.inner.for_each([&](const int i, const int j)
                             { ASSERT_NEAR(model.equations.increment(0)(c, i, j), 0, 1e-10); });
    }
  }

  TEST(Balance, AnElevationAloneArrivesWhole)
  {
    for (const char *model : {"linear", "nonlinear"})
    {
      const Settings settings = {concat("Equations/Model=", model),
                                 "Bathymetry/Depth=500",
                                 "End time=20000",
                                 "Boundary left/Type=riemann",
                                 "Boundary left/Data/Type=tide",
                                 "Boundary left/Data/Constituents=5000: 1, 0",
                                 "Boundary left/Data/Ramp=5000",
                                 "Output/Gauges=a: 50e3, 0"};
      EXPECT_NEAR(largest_magnitude(run("", channel(1e5, 41) + settings).gauge("a.elevation")), 1, 2e-3);
    }
  }

  TEST(Balance, ATideInARotatingChannelStaysBoundedWithoutSpikesAtTheCorners)
  {
    const Settings tide = {
      "Equations/Coriolis=1e-4",
      "Bathymetry/Depth=50",
      "End time=50*44714",
      "Boundary default/Type=wall",
      "Output/Gauge interval=44714/12",
      "Output/Gauges=corner: 0, 0; beside: 12e3, 12e3; middle: 0, 100e3; other: 0, 200e3"};
    const Scratch scratch;
    const std::string two_blocks = scratch.write(
      "two.msh", "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n1 0 0 0\n2 4e5 0 0\n3 0 1e5 0\n4 4e5 1e5 "
                 "0\n5 0 2e5 0\n6 4e5 2e5 0\n$EndNodes\n"
                 "$Elements\n3\n1 1 2 7 7 1 3\n2 3 2 1 1 1 2 4 3\n3 3 2 1 1 3 4 6 5\n$EndElements\n");
    for (const auto &[mesh, open] :
         {std::pair{Settings{"Mesh/Lower corner=0, 0", "Mesh/Upper corner=4e5, 2e5", "Mesh/Nodes=33, 17"},
                    "left"},
          {Settings{"Mesh/Type=file", "Mesh/File=" + two_blocks, "Mesh/Nodes=", "Mesh/Spacing=12500"}, "7"}})
    {
      const std::string section = concat("Boundary ", open);
      const Outcome outcome =
        run("", basin() + tide + mesh +
                  Settings{section + "/Type=riemann", section + "/Data/Type=tide",
                           section + "/Data/Constituents=M2: 0.5, 0", section + "/Data/Ramp=1e5"});
      for (const char *gauge : {"corner", "middle", "other"})
      {
        const std::vector<double> level = outcome.gauge(concat(gauge, ".elevation"));
        EXPECT_LT(largest_magnitude(level), 1.3) << gauge;
        EXPECT_LT(largest_difference({level.end() - 12, level.end()}, {level.end() - 252, level.end() - 240}),
                  0.02)
          << gauge;
      }
      EXPECT_LT(largest_difference(outcome.gauge("corner.elevation"), outcome.gauge("beside.elevation")),
                0.15);
    }
  }

  TEST(Balance, TurningOrMirroringTheMeshChangesNothing)
  {
    const auto level = [](const std::string &q, const double angle, const double f)
    {
      const std::string c = concat("cos(", angle, "*pi/180)"), s = concat("sin(", angle, "*pi/180)"),
                        a = "(60*" + q + " - 30)", b = "(40*r - 20)", flip = f > 0 ? "1" : "(-1)";
      const Settings settings = {
        "Mesh/Type=mapping",
        concat("Mesh/Map=", a, '*', c, " - ", b, '*', s, "; ", a, '*', s, " + ", b, '*', c),
        concat("Equations/Coriolis=", f),
        "End time=12",
        "Output/Gauge interval=1",
        concat("Initial state/Elevation=0.2*exp(-((x - 9*", c, ")^2 + (y - 9*", s, ")^2)/50)"),
        concat("Output/Gauges=a: 5*", c, " - 7*", flip, '*', s, ", 5*", s, " + 7*", flip, '*', c)};
      return run("", basin() + settings).gauge("a.elevation");
    };
    const std::vector<double> plain = level("q", 0, 0.5);
    EXPECT_LT(largest_difference(plain, level("q", 37, 0.5)), 1e-12);
    EXPECT_LT(largest_difference(plain, level("(1 - q)", 37, 0.5)), 1e-12);
    EXPECT_LT(largest_difference(plain, level("q", 37, -0.5)), 1e-12);
  }

  TEST(Balance, InertialMotionTurnsClockwiseInTheNorth)
  {
    for (const double f : {1., -1.})
    {
      const Outcome outcome =
        run("", basin() + Settings{concat("Equations/Coriolis=", f), "End time=pi/2",
                                   "Exact solution/Type=inertial", "Exact solution/Velocity=1; 0",
                                   "Output/Gauges=a: 0, 0", "Discretization/Time step=0.02"});
      EXPECT_NEAR(outcome.gauge("a.v").back(), -f, 1e-8);
      EXPECT_LT(outcome.summary("error.max"), 1e-7);
    }
  }

  TEST(Balance, AFastInflowRunsAtTheDefaultStep)
  {
    for (const int order : {2, 4, 6, 8})
    {
      const Settings settings = {
        "Mesh/Nodes=41", "End time=100", "Initial state/Elevation=1e-3*exp(-(x^2 + y^2)/100)",
        "Initial state/Velocity=0.95*sqrt(2*g); 0", concat("Discretization/Order=", order)};
      EXPECT_LT(run("", basin() + formula("Exact solution", "0", "0.95*sqrt(2*g); 0") + settings)
                  .summary("error.max"),
                5e-4)
        << order;
    }
  }
}
