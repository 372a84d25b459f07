// Tracers as a user meets them: their input, their output, restarts and nested grids.

#include "support/process.h"

namespace rswe::test
{
  namespace
  {
    /// Water 2 m deep that crosses the basin, which is 100 m wide, at 1 m/s.
    Settings stream()
    {
      return basin() + formula("Exact solution", "0", "1; 0") +
             Settings{"End time=20", "Output/Gauges=a: 0, 0", "Output/Gauge interval=5",
                      "Output/Statistics interval=5"};
    }

    /// Waves on a beach, with a river, an open sea and a nested grid on the shore. It has several patches.
    const Settings estuary = {"End time=16",
                              "Equations/Flooding=true",
                              "Mesh/Nodes=33",
                              "Discretization/Patch size=16",
                              "Bathymetry/Depth=1.5 - x/25",
                              "Initial state/Type=function",
                              "Initial state/Elevation=0.3*exp(-(x^2 + y^2)/200)",
                              "Boundary default/Type=riemann",
                              "Forcing brook/Type=river",
                              "Forcing brook/Position=20, 3",
                              "Forcing brook/Discharge=2",
                              "Grid shore/Region=0, -25, 45, 25",
                              "Grid shore/Refinement=2",
                              "Output/Interval=0",
                              "Output/Gauges=a: -10, 5; b: 5, -10; c: 22, 4",
                              "Output/Gauge interval=2",
                              "Output/Statistics interval=2"};

    const Settings two_tracers = {"Tracer dye/Initial=x < 8 ? 1 : 0", "Tracer dye/Diffusivity=0.1",
                                  "Tracer salt/Initial=30 + y/50",    "Tracer salt/Inflow=35",
                                  "Tracer salt/Decay=1e-3",           "Forcing brook/Tracer salt/Inflow=0"};

    /// How much of a tracer's change its terms leave unexplained, relative to its greatest content.
    double unexplained_share(const Outcome &outcome, const std::string &tracer)
    {
      const Columns table = outcome.csv("statistics.csv");
      std::vector<double> explained(table.at(tracer).size(), table.at(tracer).front());
      for (const char *term : {"_inflow", "_forcing", "_feedback", "_refinement"})
        for (std::size_t n = 0; n < explained.size() && table.count(tracer + term) > 0; ++n)
          explained[n] += table.at(tracer + term)[n];
      return largest_difference(table.at(tracer), explained) / largest_magnitude(table.at(tracer));
    }

    Settings starting_from(const Outcome &earlier)
    {
      return {"Initial state/Type=checkpoint", "Initial state/File=" + earlier.path("checkpoint.h5")};
    }
  }

  TEST(TracerInput, IsRefusedWithItsCause)
  {
    const auto refused = [](const Settings &settings) { return refusal(basin() + settings); };
    for (const std::string name : {"Tracer", "Tracer red dye", "Tracer 2nd", "Tracer <b>"})
      EXPECT_THAT(refused({name + "/Initial=1"}), HasSubstr("needs a name"));
    EXPECT_THAT(refused({"Tracer a/Initial=1", "Tracer a_inflow/Initial=1"}),
                HasSubstr("budget of the tracer `a`"));
    EXPECT_THAT(refused({"Tracer dye/Decay=-1"}), HasSubstr("negative"));
    EXPECT_THAT(refused({"Tracer dye/Diffusivity=-1"}), HasSubstr("negative"));
    EXPECT_THAT(refused({"Tracer dye/Initial=1e39*x"}),
                AllOf(HasSubstr("Tracer dye/Initial"), HasSubstr("limit")));
    EXPECT_THAT(refused({"Tracer dye/Initial=1", "Boundary default/Tracer die/Inflow=1"}),
                HasSubstr("no tracer `die`"));
    EXPECT_THAT(refused({"Tracer dye/Initial=1", "Forcing w/Type=wind", "Forcing w/Velocity=1; 0",
                         "Forcing w/Tracer dye/Inflow=1"}),
                HasSubstr("brings no water"));
    const Settings linear = {"Tracer dye/Initial=1", "Equations/Model=linear"};
    EXPECT_THAT(refused(linear + Settings{"Equations/Background velocity=1; 0"}),
                HasSubstr("carries no tracer"));
    EXPECT_THAT(refused(linear + formula("Initial state", "-3")), HasSubstr("no water holds"));
    EXPECT_THAT(run("", basin() + Settings{"Tracer dye/Diffusivity=1e4"}, {"check"}).out,
                HasSubstr("limited by a tracer's diffusion"));
  }

  TEST(TracerInput, CannotTakeANameOfTheOutput)
  {
    const Outcome outcome = run("", estuary + Settings{"End time=0"});
    std::set<std::string> names = {"velocity", "bed", "u_q", "froude", "x", "longitude", "max_depth"};
    for (const auto &[column, values] : outcome.csv("statistics.csv"))
      names.insert(column);
    for (const auto &[column, values] : outcome.csv("gauges.csv"))
      names.insert(column.substr(column.find('.') + 1));
    for (const std::string &name : names)
      EXPECT_THAT(refusal(basin() + Settings{"Tracer " + name + "/Initial=1"}), HasSubstr("for itself"))
        << name;
  }

  TEST(TracerInput, BoundariesRiversAndRainBringTheirOwnValues)
  {
    const Outcome open = run(
      "", stream() + Settings{"Tracer usual/Inflow=3", "Tracer own/Inflow=3", "Boundary left/Type=riemann",
                              "Boundary left/Tracer own/Inflow=5", "Boundary default/Tracer usual/Inflow=7"});
    EXPECT_NEAR(open.statistic("usual").back(), 3 * 200 * 20, 1e-3);
    EXPECT_NEAR(open.statistic("own").back(), 5 * 200 * 20, 1e-3);

    // The first river is outside the nested grid, whose forcings therefore have other numbers.
    const Settings rivers = basin() + Settings{"Boundary default/Type=wall", "Forcing a/Type=river",
                                               "Forcing a/Position=-35, 0",  "Forcing a/Discharge=2",
                                               "Forcing b/Type=river",       "Forcing b/Position=20, 0",
                                               "Forcing b/Discharge=1",      "Forcing b/Tracer dye/Inflow=10",
                                               "Forcing c/Type=rain",        "Forcing c/Rate=100",
                                               "Tracer dye/Inflow=3"};
    EXPECT_NEAR(run("", rivers).statistic("dye").back(), 2 * 3 + 10, 1e-10);
    EXPECT_NEAR(run("", rivers + Settings{"Grid g/Region=-5, -25, 45, 25", "Grid g/Refinement=2",
                                          "Grid g/Feedback=false"})
                  .statistic("dye")
                  .back(),
                2 * 3 + 10, 1e-3);
  }

  TEST(TracerInput, AValueForAClosedBoundaryIsWarnedOf)
  {
    for (const std::string boundary : {"Boundary left", "Boundary default"})
      EXPECT_THAT(run("", basin() + Settings{"Tracer dye/Initial=0", boundary + "/Type=wall",
                                             boundary + "/Tracer dye/Inflow=1"})
                    .errors,
                  HasSubstr("no tracer comes in"));
  }

  TEST(TracerOutput, ReachesEveryFile)
  {
    const Settings settings = stream() + Settings{"Tracer dye/Exact=2 + (x - t)/100", "Output/Interval=10",
                                                  "Output/NetCDF=true", "Output/Fields=dye"};
    const Outcome outcome = run("", settings);
    EXPECT_NEAR(outcome.gauge("a.dye").back(), 1.8, 1e-3);
    EXPECT_NEAR(outcome.statistic("dye").front(), 2 * 2e4, 1e-8);
    EXPECT_NEAR(outcome.statistic("dye_inflow").back(), -0.2 * 2e4, 1);
    EXPECT_LT(outcome.summary("error.tracers.dye.l2"), 1e-3);
    EXPECT_THAT(read_file(outcome.path("solution/solution-000002.vtu")),
                AllOf(HasSubstr("Name=\"dye\""), Not(HasSubstr("Name=\"elevation\""))));
    for (const char *file : {"fields.nc", "gauges.nc"})
      EXPECT_THAT(read_file(outcome.path(file)), HasSubstr("dye"));
    EXPECT_THAT(read_file(outcome.path("report.html")),
                AllOf(HasSubstr("Tracer dye at the end"), HasSubstr("units × m³")));
    EXPECT_THAT(run("", settings, {"check"}).out, HasSubstr("1.5 to 2.5"));
    EXPECT_EQ(run(outcome.path("parameters.prm"), {}).gauge("a.dye"), outcome.gauge("a.dye"));
  }

  TEST(TracerOutput, AGaugeAtASharpEdgeStaysInRange)
  {
    const Outcome outcome = run("", basin() + Settings{"End time=0", "Tracer dye/Initial=x > 1 ? 1 : 0",
                                                       "Output/Gauges=before: -2, 0; after: 7, 0"});
    EXPECT_EQ(outcome.gauge("before.dye").front(), 0);
    EXPECT_EQ(outcome.gauge("after.dye").front(), 1);
  }

  TEST(TracerRestart, ResumesWithTheSameBitsOnOtherRanks)
  {
    const Settings settings = estuary + two_tracers + Settings{"Output/Checkpoint interval=8"};
    const Outcome whole = run("", settings), half = run("", settings + Settings{"End time=8"});
    EXPECT_THAT(attempt("", settings + Settings{"Tracer salt/Decay=0"}, {"--resume"}, half.scratch).errors,
                HasSubstr("Tracer salt/Decay"));
    EXPECT_THAT(attempt("", settings + Settings{"Tracer new/Initial=0"}, {"--resume"}, half.scratch).errors,
                HasSubstr("without the section `Tracer new`"));

    const Outcome resumed = Process(2, settings, {"--resume"}, half.scratch).finish();
    ASSERT_EQ(resumed.status, 0) << resumed.errors;
    EXPECT_EQ(resumed.csv("gauges.csv"), whole.csv("gauges.csv"));
    for (const char *column : {"salt", "salt_inflow", "salt_forcing", "salt_feedback", "salt_refinement"})
      EXPECT_LT(largest_difference(resumed.statistic(column), whole.statistic(column)), 1e-8) << column;
  }

  TEST(TracerRestart, AHotStartGoesOnWithOldTracersAndStartsNewOnes)
  {
    const Outcome whole = run("", estuary + two_tracers),
                  half =
                    run("", estuary + two_tracers + Settings{"End time=8", "Output/Checkpoint interval=8"});
    const Outcome rest = run("", estuary + Settings{"Tracer new/Initial=t", "Tracer new/Inflow=8"} +
                                   two_tracers + starting_from(half));
    for (const std::string gauge : {"a", "b", "c"})
    {
      EXPECT_EQ(rest.gauge(gauge + ".dye").back(), whole.gauge(gauge + ".dye").back());
      EXPECT_EQ(rest.gauge(gauge + ".salt").back(), whole.gauge(gauge + ".salt").back());
    }
    EXPECT_NEAR(rest.statistic("new").back() / rest.statistic("volume").back(), 8, 1e-11);
    EXPECT_LT(unexplained_share(rest, "salt"), 1e-12);
  }

  /// The peak starts in the middle of a cell, where the nodes have 0.97 of it, and ends on a node.
  TEST(TracerRestart, ANewTracerKeepsASmoothPeakBetweenTheNodes)
  {
    const Settings flow = stream() + formula("Exact solution", "0", "1; 1") + Settings{"Mesh/Nodes=41"};
    const Outcome earlier = run("", flow + Settings{"End time=1", "Output/Checkpoint interval=1"});
    const Outcome later =
      run("", flow + starting_from(earlier) +
                Settings{"End time=4.75", "Output/Gauge interval=0.25",
                         "Tracer dye/Exact=exp(-((x + 4.75 - t)^2 + (y + 4.75 - t)^2)/100)"});
    EXPECT_NEAR(later.gauge("a.dye").back(), 1, 0.003);
  }

  TEST(TracerRestart, AStoredCheckpointKeepsItsTracerAndItsBudget)
  {
    const std::string folder = "tests/stored/format_2_tracers/";
    const auto scratch = std::make_shared<Scratch>();
    std::filesystem::copy(source_file(folder + "output"), *scratch / "out");
    const Outcome resumed = run(folder + "case.prm", {"End time=4"}, {"--resume"}, scratch);
    EXPECT_LT(
      largest_difference(resumed.gauge("a.dye"), run(folder + "case.prm", {"End time=4"}).gauge("a.dye")),
      1e-6);
    EXPECT_LT(unexplained_share(resumed, "dye"), 1e-12);
  }

  TEST(TracerRestart, NewGridsAndNewWaterTakeTheTracerThatIsThere)
  {
    const Settings bay =
      basin() + Settings{"Bathymetry/Depth=1.5 - x/25", "Bathymetry/Land depth=0.5",
                         "Boundary default/Type=wall", "Output/Gauges=a: 1, 1; shallow: 20, 0"};
    const Outcome earlier = run(
      "", bay + Settings{"Tracer salt/Initial=35", "Tracer dye/Initial=y", "Output/Checkpoint interval=1"});
    const Outcome later =
      run("", bay + starting_from(earlier) +
                Settings{"End time=2", "Equations/Flooding=true", "Bathymetry/Land depth=",
                         "Tracer salt/Initial=0", "Tracer dye/Initial=0", "Grid g/Region=-10, -20, 45, 20",
                         "Grid g/Refinement=3", "Output/Gauges=a: 1, 1; shallow: 33, 10"});
    EXPECT_GT(later.statistic("volume").back(), 1.01 * earlier.statistic("volume").back());
    EXPECT_NEAR(later.statistic("salt").back() / later.statistic("volume").back(), 35, 1e-11);
    EXPECT_NEAR(later.gauge("a.dye").back(), 1, 1e-9);
    EXPECT_NEAR(later.gauge("shallow.dye").back(), 10, 0.1);
  }

  TEST(TracerGrids, KeepAConstantAndCloseTheBudget)
  {
    const Outcome outcome = run("", estuary + two_tracers + Settings{"Tracer even/Exact=0.7"});
    EXPECT_LT(outcome.summary("error.tracers.even.max"), 1e-13);
    EXPECT_GT(largest_magnitude(outcome.statistic("salt_feedback")), 1);
    for (const char *tracer : {"dye", "salt", "even"})
      EXPECT_LT(unexplained_share(outcome, tracer), 1e-12) << tracer;
  }

  TEST(TracerGrids, ACloudThatCrossesAChildConverges)
  {
    const Columns table =
      converge("",
               stream() + Settings{"End time=40", "Tracer dye/Exact=exp(-((x + 25 - t)^2 + y^2)/200)",
                                   "Grid g/Region=-20, -25, 20, 25", "Grid g/Refinement=2"},
               "31,61");
    EXPECT_GT(report("rate of a tracer through a nested grid", table.at("dye.rate").back()), 2.8);
  }

  TEST(TracerGrids, AChildDoesNotSleepWhileItsTracerDecays)
  {
    const Outcome outcome =
      run("", basin() + Settings{"End time=10", "Tracer dye/Initial=1", "Tracer dye/Decay=0.01",
                                 "Grid g/Region=-20, -20, 20, 20", "Grid g/Refinement=2",
                                 "Output/Gauges=a: 0, 0"});
    EXPECT_NEAR(outcome.gauge("a.dye").back(), std::exp(-0.1), 1e-6);
  }

  TEST(TracerGrids, ARimPassesOnWaterThatDecays)
  {
    const Outcome outcome =
      run("", stream() + Settings{"Tracer dye/Exact=exp(-t/20)", "Tracer dye/Decay=1/20",
                                  "Grid g/Region=-20, -20, 20, 20", "Grid g/Refinement=2"});
    EXPECT_LT(report("error of a decay through a rim", outcome.summary("error.tracers.dye.max")), 1e-4);
  }

  TEST(TracerBudget, HoldsWhatMovingGroundAdds)
  {
    Settings settings = basin() + Settings{"End time=3", "Tracer dye/Initial=2 + x/50"};
    for (const char *entry : {"Type=okada", "Position=0, 0", "Depth=10", "Length=40", "Width=20", "Strike=0",
                              "Dip=30", "Rake=90", "Slip=0.5", "Rise time=2"})
      settings.push_back(concat("Initial state/", entry));
    const Outcome outcome = run("", settings);
    EXPECT_GT(outcome.statistic("dye_forcing").back(), 10);
    EXPECT_LT(unexplained_share(outcome, "dye"), 1e-13);
  }

  CASE_TEST(TracerExample, TheTideFlushesALagoon, "prm/flushing")
  {
    const Outcome outcome =
      run("prm/flushing.prm", {"Mesh/Nodes=41, 25", "End time=2*period", "Output/Interval=0"});
    for (const char *tracer : {"dye", "river_water", "age"})
      EXPECT_LT(unexplained_share(outcome, tracer), 1e-11) << tracer;
    EXPECT_NEAR(outcome.statistic("river_water_forcing").back(), 50 * 2 * 44714., 1e-3);

    // No ebb takes more dye than its water held undiluted, and much of that water is the flood's own.
    const std::vector<double> volume = outcome.statistic("volume"), dye = outcome.statistic("dye");
    double ebb = 50 * 2 * 44714.;
    for (std::size_t n = 1; n < volume.size(); ++n)
      ebb += std::max(volume[n - 1] - volume[n], 0.);
    const double share = report("dye in the ebb", (dye.front() - dye.back()) / ebb);
    EXPECT_GT(share, 0.2);
    EXPECT_LT(share, 1);
    // The head of the lagoon still has the water of the start.
    EXPECT_NEAR(outcome.gauge("head.age").back(), 2 * 44714. / 86400, 0.02);
  }
}
