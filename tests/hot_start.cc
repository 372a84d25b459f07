// A run that starts from the checkpoint of another.

#include "support/process.h"

namespace rswe::test
{
  namespace
  {
    /// Land, several blocks, dissipation that follows the initial state, and two ramps that last until t = 9.
    const Settings tidal_sea = {"End time=12",
                                "Equations/Coriolis=0.2",
                                "Mesh/Type=generator",
                                "Mesh/Name=hyper_ball",
                                "Mesh/Arguments=0, 0 : 50 : false",
                                "Mesh/Nodes=33",
                                "Discretization/Patch size=16",
                                "Bathymetry/Depth=3 + 2*sin(x/9) - 9*exp(-((x - 35)^2 + y^2)/400)",
                                "Bathymetry/Land depth=1",
                                "Constants=a=0.1",
                                "Initial state/Type=function",
                                "Initial state/Elevation=a*exp(-(x^2 + y^2)/50)",
                                "Boundary default/Type=riemann",
                                "Boundary default/Data/Type=tide",
                                "Boundary default/Data/Constituents=15: 0.05, 0",
                                "Boundary default/Data/Ramp=9",
                                "Forcing wind/Type=wind",
                                "Forcing wind/Velocity=10; 5",
                                "Forcing wind/Ramp=9",
                                "Output/Interval=0",
                                "Output/Gauge interval=1",
                                "Output/Gauges=a: 0, 0; b: -20, 20; c: -5, -45"};

    /// A closed basin whose beach has its shore at x = 800, with the water half a metre up.
    const Settings raised_bay = {"End time=12",
                                 "Mesh/Lower corner=0, 0",
                                 "Mesh/Upper corner=1000, 400",
                                 "Mesh/Nodes=51, 21",
                                 "Discretization/Patch size=16",
                                 "Bathymetry/Depth=8 - x/100",
                                 "Equations/Flooding=true",
                                 "Initial state/Type=function",
                                 "Initial state/Elevation=0.5",
                                 "Boundary default/Type=wall",
                                 "Output/Interval=0",
                                 "Output/Gauge interval=1",
                                 "Output/Gauges=a: 400, 200; b: 780, 200; hill: 900, 200"};

    const Settings nested_in_sea = {"Grid fine/Region=-25, -10, 5, 25", "Grid fine/Refinement=2"};

    Settings earthquake(const std::string &section)
    {
      Settings settings;
      for (const char *entry : {"Type=okada", "Position=700, 200", "Depth=100", "Length=400", "Width=200",
                                "Strike=0", "Dip=30", "Rake=90", "Slip=0.5"})
        settings.push_back(section + '/' + entry);
      return settings;
    }

    Outcome spin_up(const Settings &settings)
    {
      return run("", settings + Settings{"End time=4", "Output/Checkpoint interval=100"});
    }

    Settings from(const Outcome &earlier)
    {
      return {"Initial state/Type=checkpoint", "Initial state/File=" + earlier.path("checkpoint.h5")};
    }

    /// The largest difference between the gauges of a run and the last rows of a @p longer one.
    double distance(const Outcome &outcome, const Outcome &longer)
    {
      double largest = 0;
      const Columns all = longer.csv("gauges.csv");
      for (const auto &[name, values] : outcome.csv("gauges.csv"))
        largest =
          std::max(largest, largest_difference(values, {all.at(name).end() - static_cast<long>(values.size()),
                                                        all.at(name).end()}));
      return largest;
    }
  }

  TEST(HotStart, ContinuesTheRunBitForBit)
  {
    const Settings quake = earthquake("Initial state"), slow = {"Initial state/Rise time=7"},
                   dry_bay = {"Equations/Flooding=false", "Bathymetry/Land depth=1",
                              "Output/Gauges=a: 600, 200"},
                   child = {"Grid fine/Region=600, 100, 940, 300", "Grid fine/Refinement=2"};
    for (const Settings &settings : {tidal_sea, tidal_sea + nested_in_sea, raised_bay + quake + child,
                                     raised_bay + quake + slow, raised_bay + dry_bay + quake + slow})
    {
      const Outcome first = spin_up(settings), whole = run("", settings);
      const Outcome second =
        run("", settings + from(first) + Settings{"End time=6", "Output/Checkpoint interval=100"});
      const Outcome third = run("", settings + from(second));
      EXPECT_EQ(second.gauge("time").front(), 4);
      EXPECT_EQ(third.gauge("time").size(), 7);
      EXPECT_GT(largest_magnitude(third.gauge("a.u")), 1e-4);
      EXPECT_LE(distance(third, whole), settings.back() == slow.back() ? 1e-14 : 0) << settings.back();
    }
  }

  TEST(HotStart, ReadsEveryReleasedFormat)
  {
    for (const auto &format : std::filesystem::directory_iterator(source_file("tests/stored")))
    {
      if (!starts_with(format.path().filename().string(), "format_"))
        continue;
      const std::string file = (format.path() / "case.prm").string();
      const Outcome hot =
        run(file, {"End time=4", "Initial state/Type=checkpoint",
                   "Initial state/File=" + (format.path() / "output/checkpoint.h5").string()});
      EXPECT_EQ(hot.gauge("time").front(), 2);
      EXPECT_LT(distance(hot, run(file, {"End time=4"})), 1e-12) << file;
    }
  }

  TEST(HotStart, AWaveRidesOnALinearTide)
  {
    const Settings linear = tidal_sea + Settings{"Equations/Model=linear"};
    const std::string hump = "0.3*exp(-((x + 9)^2 + y^2)/60)";
    const Outcome first = spin_up(linear), tide = run("", linear + from(first)),
                  both = run("", linear + from(first) + formula("Initial state/Added", hump, hump + "; 0")),
                  wave = run("", linear + formula("Initial state", hump, hump + "; 0") +
                                   Settings{"Start time=4", "Forcing wind/Velocity=0; 0",
                                            "Boundary default/Data/Constituents=15: 0, 0"});
    for (std::size_t n = 0; n < 9; ++n)
      EXPECT_NEAR(both.gauge("a.elevation").at(n),
                  tide.gauge("a.elevation").at(n) + wave.gauge("a.elevation").at(n), 1e-13);
  }

  TEST(HotStart, NewRampsAndTheMaximaStartNow)
  {
    const Settings gale = {"Forcing gale/Type=wind", "Forcing gale/Velocity=30; 0", "Forcing gale/Ramp=5",
                           "Output/Maxima=true", "Output/Arrival threshold=1e-4"};
    for (const Settings &coast : {Settings(), Settings{"Equations/Flooding=false", "Bathymetry/Land depth=1",
                                                       "Output/Gauges=a: 400, 200"}})
    {
      const Settings calm = raised_bay + coast + Settings{"Initial state/Elevation=0"};
      const Outcome hot = run("", calm + gale + from(spin_up(calm))),
                    cold = run("", calm + gale + Settings{"Start time=4"});
      EXPECT_GT(largest_magnitude(hot.gauge("a.u")), 1e-4);
      EXPECT_LT(distance(hot, cold), 1e-14);
      EXPECT_TRUE(read_file(hot.path("maxima.vtu")) == read_file(cold.path("maxima.vtu")));
    }
  }

  TEST(HotStart, AnEarthquakeMovesTheBedUnderTheWaterThatIsThere)
  {
    const Outcome first = spin_up(raised_bay),
                  still = run("", raised_bay + earthquake("Initial state") + Settings{"End time=0"});
    const double uplift = still.gauge("b.elevation").front();
    ASSERT_GT(std::abs(uplift), 0.02);
    for (const char *rise : {"", "3"})
    {
      const Outcome hot = run("", raised_bay + from(first) + earthquake("Initial state/Added") +
                                    Settings{concat("Initial state/Added/Rise time=", rise)});
      EXPECT_NEAR(hot.gauge("b.elevation").front(), 0.5 + (*rise != 0 ? 0 : uplift), 1e-12);
      EXPECT_NEAR(hot.gauge("b.depth").front(), 0.7, 1e-12);
      // An uplift that takes time is kept in single precision.
      EXPECT_NEAR(hot.gauge("hill.elevation").back(), still.gauge("hill.elevation").front(), 1e-9);
      EXPECT_EQ(hot.gauge("hill.depth").back(), 0);
      EXPECT_NEAR(hot.statistic("volume").back() / first.statistic("volume").back(), 1, 1e-13);
      // The beach below 0.5 m was wet at the hot start, so it does not count as flooded.
      EXPECT_LT(hot.summary("flooded_area"), 20 * 400);
    }
  }

  TEST(HotStart, FloodingAndAGridMayBeAdded)
  {
    // The first run has a wall at x = 700, and the water behind it must take the level of the sea.
    const Outcome walled =
      spin_up(raised_bay +
              Settings{"Equations/Flooding=false", "Bathymetry/Land depth=1", "Output/Gauges=a: 400, 200"});
    const Settings child = {"Grid fine/Region=600, 100, 940, 300", "Grid fine/Refinement=2"};
    for (const Settings &more : {Settings(), child})
    {
      const Outcome hot = run("", raised_bay + from(walled) + more);
      EXPECT_NEAR(hot.gauge("b.elevation").front(), 0.5, 1e-12);
      EXPECT_EQ(hot.gauge("hill.depth").front(), 0);
    }
    const Outcome at_rest = run("", raised_bay + from(spin_up(raised_bay)) + child);
    EXPECT_LT(largest_magnitude(at_rest.gauge("b.u")), 1e-12);

    // A new grid gets a cubic exactly, because it interpolates at the scheme's order.
    const Settings cubic = basin() + formula("Initial state", "(x/100)^3 + y/500", "(y/100)^2; x/1000") +
                           Settings{"End time=0", "Output/Checkpoint interval=1", "Output/Gauges=a: -7, 11"};
    const Outcome first = run("", cubic), refined = run("", cubic + nested_in_sea + from(first));
    EXPECT_THAT(refined.out, HasSubstr("Grid fine is new"));
    EXPECT_NEAR(refined.gauge("a.elevation").front(), -0.000343 + 0.022, 1e-14);
    EXPECT_NEAR(refined.gauge("a.u").front(), 0.0121, 1e-14);
  }

  TEST(HotStart, NewGroundStaysDryAtLowTide)
  {
    // The sea falls from rest to -1.2 m, which brings the shore from x = 800 to x = 680.
    const Settings bay = raised_bay + Settings{"Initial state/Elevation=0"},
                   ebb = {"Forcing ebb/Type=function", "Forcing ebb/Mass=-0.3"};
    const auto grid_from = [](const int x) {
      return Settings{concat("Grid fine/Region=", x, ", 100, 940, 300"), "Grid fine/Refinement=2"};
    };
    const Outcome drained = spin_up(bay + ebb);
    for (const int x : {600, 720})
      EXPECT_EQ(run("", bay + from(drained) + grid_from(x)).gauge("b.depth").front(), 0) << x;

    const Outcome walled = spin_up(
      bay + ebb + Settings{"Equations/Flooding=false", "Bathymetry/Land depth=1.9", "Output/Gauges="});
    const Outcome opened = run("", bay + from(walled) + Settings{"Output/Gauges=a: 640, 200; b: 780, 200"});
    EXPECT_NEAR(opened.gauge("a.elevation").front(), -1.2, 1e-12);
    EXPECT_EQ(opened.gauge("b.depth").front(), 0);

    // A creek lies between the parent's nodes. It fills from the sea, and not from the film on its banks.
    const Settings creek = bay + Settings{"Bathymetry/Depth=8 - x/100 + if(abs(y - 210) < 5, 1.5, 0)",
                                          "Output/Gauges=creek: 760, 210"};
    const Outcome damp = spin_up(creek + Settings{"Initial state/Elevation=max(-1.2, x/100 - 7.998)"});
    EXPECT_NEAR(run("", creek + from(damp) + grid_from(600)).gauge("creek.elevation").front(), -1.2, 0.01);
  }

  TEST(HotStart, IsTheSameOnOtherRanksAndAfterAResume)
  {
    const Outcome walled =
      spin_up(raised_bay + formula("Initial state", "0.2*cos(x/200) + y/4000") +
              Settings{"Equations/Flooding=false", "Bathymetry/Land depth=2", "Output/Gauges="});
    const Settings settings =
      raised_bay + from(walled) + earthquake("Initial state/Added") +
      Settings{"Initial state/Added/Rise time=5", "Grid fine/Region=600, 100, 940, 300",
               "Grid fine/Refinement=2", "Output/Maxima=true", "Output/Checkpoint interval=100"};
    const Outcome whole = run("", settings),
                  half = Process(3, settings + Settings{"End time=6"}, {}, nullptr).finish();
    ASSERT_EQ(half.status, 0) << half.errors;
    const Outcome resumed = run("", settings, {"--resume"}, half.scratch);
    for (const char *name : {"gauges.csv", "maxima.vtu"})
      EXPECT_TRUE(read_file(resumed.path(name)) == read_file(whole.path(name))) << name;
  }

  TEST(HotStart, KeepsThePhaseOfADatedTide)
  {
    const Settings m2 = tidal_sea + Settings{"Boundary default/Data/Constituents=M2: 0.5, 0"},
                   dated = m2 + Settings{"Start date=2010-02-27 06:00:00"};
    const Outcome first = spin_up(dated), whole = run("", dated);
    EXPECT_EQ(distance(run("", m2 + from(first)), whole), 0);

    const Settings later = m2 + from(first) + Settings{"Start date=2010-02-27 06:00:04"};
    EXPECT_THAT(refusal(later), HasSubstr("`Start time = 0`"));
    EXPECT_NEAR(run("", later + Settings{"Start time=0", "End time=8"}).gauge("c.elevation").back(),
                whole.gauge("c.elevation").back(), 1e-8);

    const Outcome undated = spin_up(m2);
    EXPECT_THAT(refusal(dated + from(undated)), HasSubstr("had no date"));
    EXPECT_THAT(refusal(m2 + from(undated) + Settings{"Start time=0"}),
                AllOf(HasSubstr("another phase"), HasSubstr("`Start time = 4`")));
  }

  TEST(HotStart, RefusesWhatCannotGoOn)
  {
    const Outcome first = spin_up(tidal_sea + nested_in_sea);
    const Settings hot = tidal_sea + nested_in_sea + from(first);
    const std::vector<std::pair<Settings, std::string>> faults = {
      {{"Mesh/Nodes=35"}, "another mesh"},
      {{"Mesh/Arguments=0, 0 : 51 : false", "Equations/Flooding=true"}, "another mesh"},
      {{"Grid fine/Refinement=3"}, "another mesh in the grid `fine`"},
      {{"Bathymetry/Depth=3"}, "another bathymetry"},
      {{"End time=3"}, "not the duration"},
      {{"Initial state/Added/Elevation=-4"}, "nothing may be dry"},
      {{"Initial state/File="}, "no `File`"},
      {{"Initial state/File=" + first.path("gauges.csv")}, "this is none"},
      {{"Exact solution/Type=checkpoint"}, "only be the initial state"}};
    for (const auto &[change, message] : faults)
      EXPECT_THAT(refusal(hot + change), HasSubstr(message));

    const std::string stored = read_file(first.path("checkpoint.h5"));
    EXPECT_THAT(attempt("", hot, {}, first.scratch).errors, HasSubstr("would write over it"));
    EXPECT_TRUE(read_file(first.path("checkpoint.h5")) == stored);
  }
}
