// The thermal model from its parameters to its output, through the commands, and across restarts and ranks.

#include <rswe/commands/spectrum.h>
#include <rswe/formats/netcdf/netcdf_file.h>

#include "support/model.h"
#include "support/process.h"

namespace rswe::test
{
  namespace
  {
    const Settings warm_basin = basin() + Settings{"Equations/Model=thermal"};

    /// Land, several blocks, rotation, drag, a river, and a buoyancy that changes on an open boundary.
    const Settings warm_sea = {"End time=8",
                               "Equations/Model=thermal",
                               "Equations/Coriolis=0.2",
                               "Mesh/Type=generator",
                               "Mesh/Name=hyper_ball",
                               "Mesh/Arguments=0, 0 : 50 : false",
                               "Mesh/Nodes=25",
                               "Discretization/Patch size=16",
                               "Bathymetry/Depth=3 + sin(x/9) - 9*exp(-((x - 35)^2 + y^2)/400)",
                               "Bathymetry/Land depth=1",
                               "Initial state/Type=function",
                               "Initial state/Elevation=0.1*exp(-(x^2 + y^2)/100)",
                               "Initial state/Buoyancy=g*(1 + 0.1*exp(-((x + 10)^2 + y^2)/200))",
                               "Boundary default/Type=riemann",
                               "Boundary default/Data/Velocity=0.05*t; 0",
                               "Boundary default/Data/Buoyancy=g*(1 + 0.005*t)",
                               "Forcing drag/Type=manning",
                               "Forcing drag/Coefficient=0.03",
                               "Forcing spring/Type=river",
                               "Forcing spring/Position=-20, -10",
                               "Forcing spring/Discharge=2",
                               "Output/Interval=4",
                               "Output/Gauge interval=1",
                               "Output/Gauges=a: 0, 0; b: -20, 20; c: -49, 0"},
                   first_half = {"End time=4", "Output/Checkpoint interval=100"};

    Settings starting_from(const Outcome &earlier)
    {
      return {"Initial state/Type=checkpoint", "Initial state/File=" + earlier.path("checkpoint.h5")};
    }

    /// What the terms of a budget leave unexplained, as a share of the largest of them.
    double unexplained(const Outcome &outcome, const std::string &total)
    {
      double rest = outcome.statistic(total).back() - outcome.statistic(total).front(), largest = 0;
      for (const auto &[name, column] : outcome.csv("statistics.csv"))
        if (starts_with(name, total + '_'))
        {
          rest -= column.back();
          largest = std::max(largest, std::abs(column.back()));
        }
      return std::abs(rest) / largest;
    }
  }

  TEST(ThermalInput, WhatCannotWorkIsRefusedBeforeTheRun)
  {
    const std::vector<std::pair<Settings, std::string>> cases = {
      {{"Equations/Flooding=true"}, "Equations/Flooding"},
      {{"Grid fine/Region=-5, -5, 5, 5", "Grid fine/Refinement=2"}, "no nested grids"},
      {{"Equations/Self-attraction and loading=0.1"}, "Self-attraction"},
      {{"Equations/Background velocity=1; 0"}, "only the linear model"},
      {{"Output/Nest region=-5, -5, 5, 5"}, "holds no buoyancy"},
      {{"Equations/Model=nonlinear", "Initial state/Buoyancy=5"}, "only the thermal model"},
      {{"Equations/Model=linear", "Boundary default/Data/Buoyancy=5"}, "only the thermal model"},
      {{"Equations/Model=nonlinear", "Output/Fields=buoyancy"}, "no field `buoyancy`"},
      {{"Initial state/Buoyancy=0"}, "must be positive"},
      {{"Initial state/Buoyancy=1e-40"}, "round-off"},
      {{"Initial state/Buoyancy=x"}, "Initial state/Buoyancy"},
      {{"Initial state/Buoyancy=1 + sqrt(x)"}, "not finite"},
      {{"Boundary default/Data/Buoyancy=-g"}, "must be positive"},
      {{"Boundary default/Data/Buoyancy=g*(1 - 1.1*sin(pi*t))"}, "Data/Buoyancy"},
      {{"Boundary default/Type=wall", "Exact solution/Buoyancy=1 - t"}, "and t = 1,"},
      {{"Forcing a/Type=sponge", "Forcing a/Boundaries=left", "Forcing a/Width=10",
        "Forcing a/Target/Buoyancy=1 - 2*t"},
       "Target/Buoyancy"}};
    for (const auto &[settings, message] : cases)
      EXPECT_THAT(refusal(warm_basin + settings), HasSubstr(message)) << settings.back();
  }

  TEST(ThermalInput, AnOpenSeaOfAnotherBuoyancyGetsAWarning)
  {
    const Settings light = warm_basin + Settings{"Initial state/Buoyancy=0.8*g"};
    EXPECT_THAT(run("", light, {"check"}).errors, AllOf(HasSubstr("`left`"), HasSubstr("by 20 %")));
    for (const char *remedy : {"Boundary default/Data/Buoyancy=0.8*g", "Boundary default/Type=wall",
                               "Initial state/Elevation=2/sqrt(0.8) - 2"})
      EXPECT_EQ(run("", light + Settings{remedy}, {"check"}).errors, "") << remedy;
  }

  TEST(ThermalInput, SoDoesASlightDifferenceAndASponge)
  {
    EXPECT_THAT(run("", warm_basin + Settings{"Initial state/Buoyancy=1.005*g"}, {"check"}).errors,
                HasSubstr("by 0.5 %"));

    const Settings sponge = warm_basin + Settings{"Initial state/Buoyancy=x < 0 ? 0.8*g : g",
                                                  "Boundary default/Type=wall",
                                                  "Forcing a/Type=sponge",
                                                  "Forcing a/Boundaries=left",
                                                  "Forcing a/Width=10",
                                                  "Forcing a/Target/Type=rest"};
    EXPECT_THAT(run("", sponge, {"check"}).errors, AllOf(HasSubstr("the sponge"), HasSubstr("by 20 %")));
    for (const char *remedy : {"Forcing a/Target/Buoyancy=0.8*g", "Forcing a/Boundaries=right"})
      EXPECT_EQ(run("", sponge + Settings{remedy}, {"check"}).errors, "") << remedy;
  }

  TEST(ThermalInput, ARiverBringsItsDischargeAndItsBuoyancy)
  {
    const Scratch scratch;
    const std::string record = scratch.write("river.csv", "time (s), discharge (m3/s)\n0, 40\n999, 40\n");
    for (const Settings &river :
         {Settings{"Boundary left/Data/Type=river", "Boundary left/Data/Discharge=40"},
          Settings{"Boundary left/Data/Type=series", "Boundary left/Data/File=" + record}})
    {
      // The river fills a closed basin, so all that comes in stays.
      const Outcome outcome = run(
        "", warm_basin + river +
              Settings{"Mesh/Lower corner=0, 0", "Mesh/Upper corner=200, 100", "Mesh/Nodes=201, 9",
                       "End time=100", "Boundary default/Type=wall", "Boundary left/Type=mass flux",
                       "Boundary left/Data/Buoyancy=g*(1 + 0.2*tanh(t/20)^2)", "Output/Gauges=mouth: 0, 50"});
      EXPECT_NEAR(outcome.statistic("volume_inflow").back(), 4000, 4) << river[0];
      EXPECT_NEAR(outcome.gauge("mouth.buoyancy").back(), 1.2 * 9.81, 0.01) << river[0];
    }
  }

  TEST(ThermalInput, AFrontAtRestIsNoBore)
  {
    const Outcome outcome = run("", warm_basin + Settings{"Initial state/Elevation=x > 1 ? 1 : 0",
                                                          "Initial state/Buoyancy=x > 1 ? 4*g/9 : g",
                                                          "Boundary default/Type=wall"});
    EXPECT_EQ(outcome.errors, "");
    EXPECT_LT(outcome.statistic("max_froude").back(), 1e-13);
  }

  TEST(ThermalOutput, HoldsTheBuoyancy)
  {
    // The exact solution is off by constants, so its error is known.
    const Outcome outcome = run(
      "", warm_basin + formula("Initial state", "0.5", "1; 0") + formula("Exact solution", "0.2", "1; 0") +
            Settings{"Mesh/Lower corner=0, 0", "Mesh/Upper corner=20, 10", "End time=0", "Output/Interval=1",
                     "Initial state/Buoyancy=4 + x/10", "Exact solution/Buoyancy=4.4 + x/10",
                     "Output/Gauges=a: 3.3, 4", "Output/NetCDF=true", "Output/Fields=buoyancy, froude"});
    EXPECT_NEAR(outcome.gauge("a.buoyancy").at(0), 4.33, 1e-13);
    EXPECT_NEAR(outcome.statistic("buoyancy").at(0), 200 * 2.5 * 5, 1e-10);
    EXPECT_NEAR(outcome.statistic("max_froude").at(0), 1 / std::sqrt(4 * 2.5), 1e-14);
    EXPECT_NEAR(outcome.summary("error.l2_buoyancy"), 0.4, 1e-13);
    EXPECT_NEAR(outcome.summary("error.l2"), 0.5, 1e-13);
    EXPECT_NEAR(outcome.summary("error.max"), 0.4, 1e-13);

    const formats::NetcdfFile fields(outcome.path("fields.nc"), {}), gauges(outcome.path("gauges.nc"), {});
    ASSERT_TRUE(fields.find("buoyancy") != nullptr && gauges.find("buoyancy") != nullptr);
    EXPECT_EQ(fields.text_attribute(fields.find("buoyancy")->id, "units"), "m s-2");
    EXPECT_NEAR(gauges.read(*gauges.find("buoyancy")).at(0), 4.33, 1e-13);
    const std::vector<double> buoyancy = fields.read(*fields.find("buoyancy")),
                              froude = fields.read(*fields.find("froude"));
    for (std::size_t i = 0; i < 21; ++i)
    {
      EXPECT_NEAR(buoyancy.at(i), 4 + 0.1 * static_cast<double>(i), 1e-6);
      EXPECT_NEAR(froude.at(i), 1 / std::sqrt(2.5 * buoyancy.at(i)), 1e-6);
    }
    EXPECT_THAT(read_file(outcome.path("solution/solution-000000.vtu")), HasSubstr("Name=\"buoyancy\""));
    EXPECT_THAT(read_file(outcome.path("report.html")),
                AllOf(HasSubstr("Thermal shallow water"), HasSubstr("Buoyancy at the end"),
                      HasSubstr("began at 2,500 m⁴/s²")));
  }

  TEST(ThermalOutput, ClosesItsBudgets)
  {
    const Outcome coarse = run("", warm_sea + Settings{"Discretization/Time step=0.1"}),
                  fine = run("", warm_sea + Settings{"Discretization/Time step=0.05"});
    EXPECT_LT(unexplained(coarse, "volume"), 1e-11);
    EXPECT_LT(report("unexplained buoyancy", unexplained(fine, "buoyancy")), 1e-10);
    EXPECT_LT(report("unexplained energy", unexplained(fine, "energy")), 1e-8);
    EXPECT_GT(unexplained(coarse, "energy") / unexplained(fine, "energy"), 8);
  }

  TEST(ThermalOutput, OfAUniformBuoyancyIsThatOfTheSameGravity)
  {
    const Settings common = basin() + formula("Initial state", "0.2*exp(-(x^2 + y^2)/200)", "0.5; 0") +
                            Settings{"End time=20",
                                     "Boundary default/Data/Velocity=0.5; 0",
                                     "Boundary top/Type=elevation",
                                     "Bathymetry/Depth=2 + x/100",
                                     "Boundary right/Type=general",
                                     "Boundary right/Reflection=0.3",
                                     "Output/Gauges=a: 20, 10",
                                     "Output/Sections=s: 5, -20, 5, 20"},
                   plain = common + Settings{"Equations/Gravity=3"},
                   thermal = common +
                             Settings{"Equations/Model=thermal",          "Initial state/Buoyancy=3",
                                      "Boundary default/Data/Buoyancy=3", "Boundary top/Data/Velocity=0; 0",
                                      "Boundary top/Data/Buoyancy=3",     "Boundary right/Data/Velocity=0; 0",
                                      "Boundary right/Data/Buoyancy=3"};
    const Outcome expected = run("", plain), found = run("", thermal);
    for (const char *file : {"gauges.csv", "sections.csv"})
      for (const auto &[name, column] : expected.csv(file))
        EXPECT_LT(largest_difference(found.csv(file).at(name), column), 1e-11) << name;

    // So are the verdicts on the boundaries.
    const auto verdicts = [](const Settings &settings)
    {
      const std::string out = run("", settings, {"check"}).out;
      return out.substr(out.find("\n\n"));
    };
    EXPECT_EQ(verdicts(thermal), verdicts(plain));
    EXPECT_THAT(run("", thermal, {"check"}).out, HasSubstr("thermal, order"));
  }

  TEST(ThermalOutput, OfATideAndAnEarthquakeInWaterOfOneBuoyancyIsThatOfTheSameGravity)
  {
    const Scratch scratch;
    const Settings common = {
      "End time=600",
      "Mesh/Lower corner=0, 0",
      "Mesh/Upper corner=1e5, 6e4",
      "Mesh/Nodes=26, 16",
      "Bathymetry/Depth=200 - x/1e3",
      "Initial state/Type=okada",
      "Initial state/Position=5e4, 3e4",
      "Initial state/Depth=1e4",
      "Initial state/Length=5e4",
      "Initial state/Width=3e4",
      "Initial state/Strike=0",
      "Initial state/Dip=20",
      "Initial state/Rake=90",
      "Initial state/Slip=4",
      "Initial state/Rise time=400",
      "Boundary default/Type=riemann",
      "Boundary default/Data/Type=tide",
      "Boundary default/Data/File=" +
        scratch.write("tide.csv", "x, y, constituent, amplitude (m), phase (deg)\n0, 0, M2, 1, 90\n"),
      "Output/Interval=200",
      "Output/Gauge interval=100",
      "Output/Gauges=fault: 5.2e4, 3.2e4; edge: 0, 3.2e4"};
    const Settings thermal = common + Settings{"Equations/Model=thermal", "Initial state/Buoyancy=3",
                                               "Boundary default/Data/Buoyancy=3"};
    const Outcome expected = run("", common + Settings{"Equations/Gravity=3"}), found = run("", thermal);
    for (const auto &[name, column] : expected.csv("gauges.csv"))
      EXPECT_LT(largest_difference(found.gauge(name), column), 1e-11) << name;
    EXPECT_GT(found.gauge("fault.elevation").back(), 0.5);
    EXPECT_GT(found.gauge("edge.elevation").back(), 0.05);

    // Ground that rises under water of a varying buoyancy leaves that as it is, and its budget closed.
    const Settings varying = thermal + Settings{"Initial state/Buoyancy=3 + 1e-3*exp(-((x - 5e4)/2e4)^2)",
                                                "Boundary default/Type=wall"};
    const Outcome whole = run("", varying);
    EXPECT_NEAR(whole.gauge("fault.buoyancy").back(), whole.gauge("fault.buoyancy").front(), 1e-5);
    EXPECT_LT(unexplained(whole, "buoyancy"), 1e-9);
    const Outcome resumed =
      run("", varying, {"--resume"},
          run("", varying + Settings{"End time=200", "Output/Checkpoint interval=1e4"}).scratch);
    EXPECT_EQ(resumed.csv("gauges.csv"), whole.csv("gauges.csv"));
  }

  TEST(ThermalPlugins, TheExampleReflectsHalfOfAPulseInWaterOfAnyBuoyancy)
  {
    // The pulse travels at 2 m/s, and its reflection is back in the middle at t = 50.
    const Outcome outcome =
      Process(1,
              channel(100, 201) +
                formula("Initial state", "1e-3*exp(-(x - 50)^2/100)", "1e-3*exp(-(x - 50)^2/100); 0") +
                Settings{concat("Plugins=", EXAMPLE_PLUGIN), "Equations/Model=thermal", "End time=50",
                         "Initial state/Buoyancy=2", "Boundary default/Type=absorber",
                         "Boundary default/Porosity=1/3", "Boundary default/Data/Buoyancy=2",
                         "Output/Gauges=a: 50, 0"},
              {}, nullptr)
        .finish();
    ASSERT_EQ(outcome.status, 0) << outcome.errors;
    EXPECT_NEAR(outcome.gauge("a.elevation").back(), 0.5e-3, 2e-6);
    EXPECT_NEAR(outcome.gauge("a.buoyancy").back(), 2, 1e-12);
  }

  TEST(ThermalSpectrum, OfALakeIsThatOfTheSameGravityWithAModeAtRestForEachNode)
  {
    const Settings lake =
      basin() + Settings{"Mesh/Nodes=9", "Bathymetry/Depth=2 + x/100", "Equations/Coriolis=0.1",
                         "Boundary default/Type=wall", "Discretization/Dissipation=0"};
    const auto frequencies = [](const Settings &settings)
    {
      Log silence;
      const commands::Spectrum found = commands::spectrum({"", settings, {}, false, false}, silence, 3000);
      EXPECT_LT(std::abs(found.growth_rate), 1e-6);
      std::vector<double> sorted;
      sorted.reserve(found.eigenvalues.size());
      for (const std::complex<double> &lambda : found.eigenvalues)
        sorted.push_back(std::abs(lambda));
      std::sort(sorted.begin(), sorted.end());
      return sorted;
    };
    std::vector<double> expected = frequencies(lake + Settings{"Equations/Gravity=3"});
    expected.insert(expected.begin(), 81, 0);
    EXPECT_LT(
      largest_difference(frequencies(lake + Settings{"Equations/Model=thermal", "Initial state/Buoyancy=3"}),
                         expected),
      1e-6);
  }

  TEST(ThermalRestart, KeepsTheBitsAfterAResumeAndOnSeveralRanks)
  {
    const Outcome whole = run("", warm_sea),
                  resumed = run("", warm_sea, {"--resume"}, run("", warm_sea + first_half).scratch);
    for (const char *name : {"gauges.csv", "statistics.csv", "solution/solution-000002.vtu"})
      EXPECT_TRUE(read_file(resumed.path(name)) == read_file(whole.path(name))) << name;
    EXPECT_GT(whole.gauge("c.buoyancy").back(), 9.82);

    const Outcome shared =
      Process(3, warm_sea, {"--resume"}, run("", warm_sea + first_half).scratch).finish();
    ASSERT_EQ(shared.status, 0) << shared.errors;
    EXPECT_EQ(shared.csv("gauges.csv"), whole.csv("gauges.csv"));
    for (const auto &[name, column] : whole.csv("statistics.csv"))
      EXPECT_LE(largest_difference(shared.statistic(name), column), 1e-12 * (1 + largest_magnitude(column)))
        << name;

    const Outcome other =
      attempt("", warm_sea + Settings{"Boundary default/Data/Buoyancy=g"}, {"--resume"}, resumed.scratch);
    EXPECT_EQ(other.status, 2);
    EXPECT_THAT(other.errors, HasSubstr("Data/Buoyancy"));
  }

  TEST(ThermalRestart, AHotStartKeepsTheBuoyancyOrSaysThatItIsLost)
  {
    const Outcome whole = run("", warm_sea), half = run("", warm_sea + first_half),
                  second = run("", warm_sea + starting_from(half));
    for (const auto &[name, column] : second.csv("gauges.csv"))
      EXPECT_EQ(column.back(), whole.gauge(name).back()) << name;

    const Settings no_steps = warm_sea + Settings{"End time=4"},
                   plain = {"Equations/Model=nonlinear", "Boundary default/Data/Buoyancy="};
    const Outcome raised =
      run("", no_steps + starting_from(half) + Settings{"Initial state/Added/Elevation=0.5"});
    EXPECT_NEAR(raised.gauge("a.elevation").at(0), half.gauge("a.elevation").back() + 0.5, 1e-13);
    EXPECT_NEAR(raised.gauge("a.buoyancy").at(0), half.gauge("a.buoyancy").back(), 1e-13);
    EXPECT_THAT(refusal(no_steps + starting_from(half) + Settings{"Initial state/Added/Buoyancy=1"}),
                HasSubstr("only an elevation and a velocity"));

    const Outcome dropped = run("", no_steps + first_half + plain + starting_from(half));
    EXPECT_THAT(dropped.errors,
                AllOf(HasSubstr("buoyancy is dropped"), Not(HasSubstr("cannot be read again"))));
    const Outcome again = run("", no_steps + starting_from(dropped));
    EXPECT_NEAR(again.gauge("a.buoyancy").at(0), 9.81, 1e-13);
    EXPECT_NEAR(again.gauge("a.elevation").at(0), half.gauge("a.elevation").back(), 1e-13);
  }
}
