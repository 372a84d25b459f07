// Flooding together with everything else: boundaries, forcing, earthquakes, datums,
// outputs, ranks and resumes.

#include <rswe/grid/layout.h>

#include "support/flood.h"
#include "support/process.h"

namespace rswe::test
{
  namespace
  {
    constexpr double g = 9.81;

    /// Blocks with islands and land, a tide on a boundary that dries, wind, pressure,
    /// rain, a sponge and a bore.
    const Settings flood =
      flooded_basin() + Settings{"End time=12",
                                 "Equations/Coriolis=0.2",
                                 "Mesh/Type=generator",
                                 "Mesh/Name=hyper_ball",
                                 "Mesh/Arguments=0, 0 : 50 : false",
                                 "Mesh/Nodes=49",
                                 "Bathymetry/Depth=1 + 2*sin(x/9) - 9*exp(-((x - 35)^2 + y^2)/400)",
                                 "Bathymetry/Land depth=-3",
                                 "Bathymetry/Sea at=-40, 0; 14, 0",
                                 "Initial state/Elevation=if((x - 10)^2 + y^2 < 50, 1, 0)",
                                 "Boundary default/Type=elevation",
                                 "Boundary default/Data/Type=tide",
                                 "Boundary default/Data/Constituents=9: 0.5, 0",
                                 "Boundary default/Data/Ramp=4",
                                 "Forcing a/Type=manning",
                                 "Forcing a/Coefficient=0.03",
                                 "Forcing b/Type=wind",
                                 "Forcing b/Stress=20*sin(t/3); 9",
                                 "Forcing c/Type=pressure",
                                 "Forcing c/Pressure=101325 + 500*sin(y/20 + t)",
                                 "Forcing d/Type=function",
                                 "Forcing d/Mass=if((x + 14)^2 + y^2 < 30 && t > 5, 0.02, 0)",
                                 "Output/Interval=3",
                                 "Output/Gauges=a: 0, 0; b: -14, 1; c: 0, -50; d: -6, 20",
                                 "Output/Maxima=true",
                                 "Output/Nest region=-20, -10, 10, 10",
                                 "Output/Nest interval=1",
                                 "Output/Checkpoint interval=6"};

    double last(const Outcome &outcome, const std::string &column)
    {
      return outcome.gauge(column).back();
    }

    /// A beach that rises from 2 m below the sea at x = 0 to 2 m above it at x = 100.
    Settings beach()
    {
      return channel(100, 101) +
             Settings{"Equations/Flooding=true", "Boundary default/Type=wall", "Bathymetry/Depth=2 - x/25"};
    }
  }

  TEST(Flooding, GivesTheSameBitsForAnyCutAndAfterAResume)
  {
    const Outcome whole = run("", flood);
    expect_closed_budgets(whole, 1e-3);
    const auto expect_same = [&](const Outcome &outcome, const std::vector<std::string> &names)
    {
      ASSERT_EQ(outcome.status, 0) << outcome.errors;
      for (const std::string &name : names)
        EXPECT_TRUE(read_file(outcome.path(name)) == read_file(whole.path(name))) << name;
      for (const char *key : {"runup.height", "runup.x", "runup.y", "steps"})
        EXPECT_EQ(outcome.summary(key), whole.summary(key)) << key;
    };

    const Settings small_patches = {"Discretization/Patch size=24, 16"};
    expect_same(run("", flood + small_patches, {"--threads", "2"}), {"gauges.csv", "nest.nc"});
    expect_same(run("", flood, {"--resume"}, run("", flood + Settings{"End time=6"}).scratch),
                {"gauges.csv", "statistics.csv", "maxima.vtu", "nest.nc", "solution/solution-000004.vtu"});

    const Outcome begun = Process(3, flood + small_patches + Settings{"End time=6"}, {}, nullptr).finish();
    expect_same(Process(2, flood, {"--resume"}, begun.scratch).finish(), {"gauges.csv", "nest.nc"});
  }

  TEST(Flooding, GivesTheSameBitsForAnyCutOfAPeriodicBlockAtEveryOrder)
  {
    for (const int order : {2, 4, 6, 8})
    {
      const Settings settings = flooded_basin() + Settings{"Mesh/Nodes=53, 50",
                                                           "Mesh/Periodic=x",
                                                           "Bathymetry/Depth=1 + 1.5*sin(x*pi/25)*cos(y/12)",
                                                           "End time=30",
                                                           "Initial state/Elevation=0.4*sin(y/9)",
                                                           "Initial state/Velocity=1; 0",
                                                           "Output/Gauges=a: 49, 3; b: -2, -1",
                                                           concat("Discretization/Order=", order)};
      EXPECT_EQ(run("", settings).csv("gauges.csv"),
                run("", settings + Settings{"Discretization/Patch size=24, 16"}).csv("gauges.csv"))
        << order;
    }
  }

  TEST(Flooding, EachRankGetsItsShareOfSeaShoreAndGround)
  {
    const Plugins plugins(flooded_basin() + Settings{"Mesh/Nodes=288", "Discretization/Patch size=24"});
    std::vector<grid::Tile> tiles = grid::Layout(plugins.problem, 1).tiles;
    std::vector<double> below, above;
    for (const grid::Tile &tile : tiles)
    {
      below.push_back(tile.box.first[0] < 96 ? 576 : tile.box.first[0] == 96 ? 200 : 0);
      above.push_back(576 - below.back());
    }
    grid::partition_sea_and_shore(plugins.problem.domain, tiles, below, above, 4);

    std::map<std::pair<int, double>, int> counts;
    for (std::size_t t = 0; t < tiles.size(); ++t)
      ++counts[{tiles[t].owner, below[t]}];
    for (int rank = 0; rank < 4; ++rank)
      for (const auto &[kind, share] : {std::pair{576., 12}, {200., 3}, {0., 21}})
        EXPECT_NEAR((counts[{rank, kind}]), share, 1);
  }

  TEST(Flooding, EveryConditionLetsATideInAndOutOverDryGround)
  {
    for (const Settings &condition : std::vector<Settings>{
           {"Boundary left/Type=riemann"},
           {"Boundary left/Type=elevation"},
           {"Boundary left/Type=bernoulli"},
           {"Boundary left/Type=general", "Boundary left/Alpha=1", "Boundary left/Beta=0.5"}})
    {
      SCOPED_TRACE(condition.front());
      const Outcome outcome =
        run("", beach() + condition + formula("Boundary left/Data", "1 - 1.5*cos(2*pi*t/4000)", "0; 0") +
                  Settings{"Mesh/Nodes=26, 6", "Bathymetry/Depth=-x/25", "End time=4000",
                           "Output/Gauges=a: 20, 0", "Output/Gauge interval=2000",
                           "Output/Statistics interval=2000", "Forcing a/Type=manning",
                           "Forcing a/Coefficient=0.02"});
      EXPECT_NEAR(outcome.gauge("a.elevation").at(1), 2.5, 0.02);
      EXPECT_LT(outcome.statistic("volume").back(), 1e-3 * outcome.statistic("volume").at(1));
      expect_closed_budgets(outcome, 1e-2);
    }
  }

  TEST(Flooding, ADischargeEntersADryBed)
  {
    // The data's own depth and speed do not matter, only their product.
    for (const double depth : {2., 0.05})
    {
      const Outcome outcome = run(
        "", beach() +
              formula("Boundary left/Data", concat(depth), concat("if(t > 10, ", 0.5 / depth, ", 0); 0")) +
              Settings{"Bathymetry/Depth=0", "Boundary left/Type=mass flux", "End time=20"});
      EXPECT_NEAR(outcome.statistic("volume").back() / (0.5 * 10 * 100), 1, 0.02) << depth;
    }
  }

  TEST(Flooding, ARecordedDischargeEntersDryAndBarelyWetGround)
  {
    const Scratch scratch;
    for (const char *depth : {"-1", "1e-4"})
    {
      const Outcome outcome = run(
        "", beach() + Settings{concat("Bathymetry/Depth=", depth), "Boundary left/Type=mass flux",
                               "Boundary left/Data/Type=series", "End time=10",
                               "Boundary left/Data/File=" + scratch.write("q.csv", "time,q\n0,0.5\n10,0.5\n"),
                               "Boundary left/Data/Discharge column=q"});
      EXPECT_NEAR(outcome.statistic("volume_inflow").back(), 0.5 * 10 * 100, 1e-3) << depth;
      EXPECT_LT(outcome.summary("steps"), 100);
    }
  }

  TEST(Flooding, WindBlowsNoSheetUpASlope)
  {
    // The true set-up at the shore is about 0.4 m.
    for (const int nodes : {41, 81})
      EXPECT_LT(report("run-up by wind",
                       run("", channel(16000, nodes) +
                                 Settings{"Equations/Flooding=true", "Bathymetry/Depth=1 - x/2000",
                                          "End time=6e4", "Forcing a/Type=wind", "Forcing a/Velocity=20; 0",
                                          "Forcing b/Type=manning", "Forcing b/Coefficient=0.025"})
                         .summary("runup.height")),
                0.7);
  }

  TEST(Flooding, RunOffBooksItsFrictionAsForcing)
  {
    // The state holds the elevation. On a hill of 200 m, its last digit alone would be 1e-12 of this water.
    const Outcome outcome =
      run("", channel(4000, 41) + Settings{"Equations/Flooding=true", "Bathymetry/Depth=-x/200",
                                           "Forcing a/Type=function", "Forcing a/Mass=1e-5",
                                           "Forcing b/Type=manning", "Forcing b/Coefficient=0.025",
                                           "End time=2e4"});
    expect_closed_budgets(outcome, 1e-2);
    // Friction takes nearly all the energy of rain that falls 10 m on average. The step is far
    // longer than friction needs.
    const double fallen = 1e-5 * 2e4 * 4000 * 4000 * g * 10;
    EXPECT_LT(
      report("energy of fronts in a run-off", std::abs(outcome.statistic("energy_fronts").back()) / fallen),
      0.06);
  }

  TEST(Flooding, AReservoirEmptiesOverAnEdgeAsInRittersSolution)
  {
    for (const char *condition : {"riemann", "elevation"})
    {
      const Outcome outcome =
        run("", beach() + formula("Boundary left/Data", "-5", "0; 0") +
                  Settings{"Bathymetry/Depth=1", concat("Boundary left/Type=", condition), "End time=20"});
      EXPECT_NEAR(outcome.statistic("volume_inflow").back() / (-8. / 27 * std::sqrt(g) * 20 * 100), 1, 0.02)
        << condition;
    }
  }

  TEST(Flooding, RainGathersOnDryGround)
  {
    const Outcome outcome =
      run("", beach() + Settings{"Bathymetry/Depth=-1 - abs(x - 50)/25", "Forcing rain/Type=function",
                                 "Forcing rain/Mass=if(t < 100, 1e-3, 0)", "Forcing a/Type=manning",
                                 "Forcing a/Coefficient=0.03", "Mesh/Nodes=51, 6", "End time=1000",
                                 "Output/Gauges=a: 50, 0"});
    EXPECT_NEAR(outcome.statistic("volume").back() / (0.1 * 100 * 100), 1, 0.02);
    // A triangle of 10 square metres with sides that slope by 1/25 is this deep.
    EXPECT_NEAR(last(outcome, "a.depth"), std::sqrt(10. / 25), 0.02);
  }

  TEST(Flooding, ASteadyWindOrPressureLeavesNoCurrentAlongAShore)
  {
    const Settings wind = {"Forcing a/Type=wind", "Forcing a/Stress=0.3; 0.2", "Forcing a/Ramp=2e4"};
    const Settings pressure = {"Forcing a/Type=pressure", "Forcing a/Pressure=101325 + 0.2*x + 0.1*y",
                               "Forcing a/Ramp=2e4"};
    const Settings lake = flooded_basin() + Settings{"Mesh/Lower corner=-5000, -5000",
                                                     "Mesh/Upper corner=5000, 5000",
                                                     "Mesh/Nodes=41",
                                                     "End time=6e4",
                                                     "Equations/Coriolis=1e-4",
                                                     "Forcing b/Type=linear drag",
                                                     "Forcing b/Coefficient=2e-4"};
    const Settings cliffs = {"Bathymetry/Depth=if(x^2 + y^2 < 4000^2, 5, -2)"},
                   bowl = {"Bathymetry/Depth=5*(1 - (x^2 + y^2)/4000^2)"};
    // On a bed that slopes across the wind a current is real, so the beach faces the wind.
    const Settings onshore = {"Bathymetry/Depth=2 - x/1000", "Forcing a/Stress=0.5; 0", "Mesh/Periodic=y"};
    for (const int order : {4, 8})
      for (const auto &[name, settings] : {std::pair{"wind between cliffs", wind + cliffs},
                                           {"pressure in a bowl", pressure + bowl},
                                           {"wind on a beach", wind + onshore}})
      {
        Discrete model(lake + settings + Settings{concat("Discretization/Order=", order)});
        advance_to(model, 6e4);
        std::vector<NodeState> nodes = nodes_of(model);
        nodes.erase(
          std::remove_if(nodes.begin(), nodes.end(), [](const NodeState &node) { return node.depth < 0.01; }),
          nodes.end());
        EXPECT_LT(report(concat(name, " at order ", order), highest_speed(nodes)),
                  contains(name, "beach") ? 2.2e-3 : 1.2e-5);
      }
  }

  TEST(Flooding, AnEarthquakeMovesTheBedWithTheWater)
  {
    const Scratch scratch;
    const auto lifted = [&](const double uplift)
    {
      const std::string values = concat(uplift, ' ', uplift, '\n');
      return beach() + Settings{"Initial state/Type=file",
                                "Output/Gauges=sea: 10, 0; coast: 55, 0; hill: 90, 0", "End time=600",
                                "Boundary left/Type=riemann",
                                "Initial state/File=" +
                                  scratch.write("uplift.asc",
                                                "ncols 2\nnrows 2\nxllcenter 0\nyllcenter 0\ncellsize 100\n" +
                                                  values + values)};
    };
    const Outcome sunk = run("", lifted(-0.5));
    EXPECT_NEAR(sunk.gauge("sea.depth").front(), 1.6, 1e-12);
    EXPECT_EQ(sunk.gauge("coast.depth").front(), 0);
    EXPECT_NEAR(sunk.gauge("coast.elevation").front(), 0.2 - 0.5, 1e-12);
    EXPECT_NEAR(last(sunk, "coast.depth"), 0.3, 0.01);
    EXPECT_EQ(largest_magnitude(sunk.gauge("hill.depth")), 0);

    const Outcome risen = run("", lifted(0.5));
    EXPECT_EQ(largest_magnitude(risen.gauge("coast.depth")), 0);
    EXPECT_EQ(risen.summary("flooded_area"), 0);
    EXPECT_NEAR(run("", lifted(0.5) + Settings{"Initial state/Moves bed=false"}).gauge("coast.depth").front(),
                0.3, 1e-12);
  }

  TEST(Flooding, APolderStartsDryAndFillsWhenItsDikeIsOvertopped)
  {
    const Settings polder = beach() + formula("Boundary left/Data", "min(t/100, 1)*level", "0; 0") +
                            Settings{"Bathymetry/Depth=1 - 1.5*exp(-(x - 50)^2/20)",
                                     "Boundary left/Type=riemann",
                                     "Output/Gauges=a: 80, 0",
                                     "End time=1500",
                                     "Bathymetry/Sea at=10, 50",
                                     "Discretization/Patch size=24"};
    EXPECT_EQ(largest_magnitude(run("", polder + Settings{"Constants=level=0.3"}).gauge("a.depth")), 0);
    const Outcome overtopped = run("", polder + Settings{"Constants=level=0.8"});
    EXPECT_NEAR(last(overtopped, "a.elevation"), 0.8, 0.02);
    EXPECT_NEAR(overtopped.summary("runup.height"), 0.5, 1e-9);
    const Settings sponge = {"Constants=level=0",
                             "End time=50",
                             "Forcing a/Type=sponge",
                             "Forcing a/Boundaries=right",
                             "Forcing a/Width=90",
                             "Forcing a/Target/Type=rest",
                             "Bathymetry/Depth=if(x == 50, -1, 1)"};
    EXPECT_EQ(last(run("", polder + sponge), "a.depth"), 0);
    EXPECT_THAT(
      run("", polder + Settings{"Constants=level=0", "Boundary right/Type=riemann"}, {"check"}).errors,
      HasSubstr("will fill from there"));
    EXPECT_THAT(refusal(polder + Settings{"Constants=level=0", "Bathymetry/Sea at=50, 50"}),
                AllOf(HasSubstr("Sea at"), HasSubstr("is dry at the start")));
    EXPECT_THAT(refusal(polder + Settings{"Constants=level=0", "Bathymetry/Sea at=500, 50"}),
                HasSubstr("outside the mesh"));
  }

  TEST(Datums, SeaLevelAndOffsetsNeedNoEditedFiles)
  {
    const Scratch scratch;
    const std::string header = "ncols 2\nnrows 2\nxllcenter -50\nyllcenter -50\n";
    const std::string files = scratch.write("lake.asc", header + "cellsize 100\n362 362\n362 362\n") + ',' +
                              scratch.write("survey.asc", header + "cellsize 20\n-4 -4\n-4 -4\n");
    for (const char *flooding : {"true", "false"})
    {
      const Plugins lake(basin() + Settings{concat("Equations/Flooding=", flooding), "Bathymetry/Type=file",
                                            "Bathymetry/File=" + files, "Bathymetry/Sea level=372",
                                            "Bathymetry/Offset=0, 371"});
      const std::vector<bathymetry::Bed> beds = lake.problem.bathymetry->beds({{{30, 30}}, {{-40, -40}}});
      EXPECT_NEAR(beds[0].depth, 10, 1e-12);
      EXPECT_NEAR(beds[1].depth, 5, 1e-12);
      EXPECT_NEAR(lake.depth({30, 30}), 10, 1e-12);
    }
    EXPECT_THAT(refusal(basin() + Settings{"Bathymetry/Type=file", "Bathymetry/File=" + files,
                                           "Bathymetry/Offset=1, 2, 3"}),
                HasSubstr("3 offsets for 2 files"));
  }

  TEST(Datums, ARecordTakesAUnitAndAShiftOfItsTime)
  {
    const Scratch scratch;
    const auto record = [&](const std::string &heading)
    {
      return basin() +
             Settings{"Initial state/Type=series",
                      "Initial state/File=" + scratch.write("a.txt", heading + "0 0\n1 0.6\n2 1.2\n"),
                      "Initial state/Time unit=min", "Initial state/Time shift=-30"};
    };
    EXPECT_NEAR(Plugins(record("")).initial({0, 0}, 10).elevation, 0.4, 1e-15);
    EXPECT_THAT(refusal(record("time(h) level\n")), HasSubstr("states another unit"));
  }

  TEST(Flooding, AGaugeNeverMixesTheBedIntoTheWater)
  {
    // The shore lies at x = 50.5, between two nodes.
    const Outcome lake = run("", beach() + formula("Initial state", "0.02") +
                                   Settings{"Output/Gauges=wet: 50.25, 3; dry: 50.75, 3; sea: 20.5, 3"});
    EXPECT_NEAR(last(lake, "wet.elevation"), 0.02, 1e-14);
    EXPECT_NEAR(last(lake, "wet.depth"), 0.01, 1e-14);
    EXPECT_NEAR(last(lake, "dry.elevation"), 0.03, 1e-14);
    EXPECT_EQ(last(lake, "dry.depth"), 0);
    EXPECT_NEAR(last(lake, "sea.depth"), 1.2, 1e-13);
    EXPECT_NEAR(lake.statistic("wet_area").back(), 50.5 * 100, 1e-9);
    EXPECT_EQ(read_json(lake.path("summary.json"), "runup.height"), "null");
  }

  TEST(Flooding, RefusesWhatCannotWork)
  {
    EXPECT_THAT(refusal(beach() + Settings{"Equations/Model=linear"}), HasSubstr("Model = nonlinear"));
    EXPECT_THAT(refusal(beach() + Settings{"Discretization/Time method=low storage"}),
                HasSubstr("needs `ssp`"));
    EXPECT_THAT(refusal(beach() + Settings{"Discretization/CFL=3"}), HasSubstr("flooding allows at most"));
    EXPECT_THAT(refusal(basin() + Settings{"Bathymetry/Sea at=0, 0"}), HasSubstr("Flooding = true"));
    EXPECT_THAT(refusal(basin() + Settings{"Bathymetry/Land depth=-5"}), HasSubstr("Flooding = true"));
    EXPECT_THAT(attempt("", beach(), {"spectrum"}).errors, HasSubstr("limiters of fronts"));
  }

  TEST(Flooding, IsSuggestedAndItsCostIsStated)
  {
    const Settings dam = channel(100, 201) + Settings{"Bathymetry/Depth=1", "End time=8"};
    EXPECT_THAT(attempt("", dam + formula("Initial state", "if(x < 50, 0.3, 0)")).errors,
                AllOf(HasSubstr("bore"), HasSubstr("Flooding = true")));
    EXPECT_THAT(attempt("", dam + formula("Initial state", "0", "if(x < 50, -3, 3)*3; 0")).errors,
                AllOf(HasSubstr("Error"), HasSubstr("Flooding = true")));
    EXPECT_THAT(refusal(dam + Settings{"Bathymetry/Depth=1 - x/50"}), HasSubstr("Flooding = true"));
    EXPECT_THAT(run("", beach(), {"check"}).out,
                AllOf(HasSubstr("nodes are dry at the start"), HasSubstr("times as long")));
  }
}
