// Water that no wave has reached is skipped, and that changes the result by about the tolerance at most.

#include "support/process.h"

namespace rswe::test
{
  namespace
  {
    constexpr double still_tolerance = 1e-6;
    const Settings skipping = {concat("Discretization/Still water tolerance=", still_tolerance)};

    /// Waves cross it in 23 s.
    const Settings wide_sea =
      basin() + Settings{"End time=9", "Mesh/Nodes=129", "Equations/Coriolis=0.1",
                         "Bathymetry/Depth=2 + sin(x/9)*cos(y/11)/2",
                         "Output/Gauges=a: -20, -22; b: -2, -30; c: -35, -8; far: 20, 42"};
    const Settings corner_hump = {"Initial state/Elevation=0.05*exp(-((x + 30)^2 + (y + 30)^2)/12)"};
    const Settings islands = {
      "Bathymetry/Depth=2 - 4*exp(-((x + 12)^2 + (y + 15)^2)/40) - 9*exp(-(x - 50)^2/300)"};
    const Settings walls_at_land = {"Bathymetry/Land depth=0.3"};
    const Settings disc_of_blocks = {"Mesh/Type=generator", "Mesh/Name=hyper_ball",
                                     "Mesh/Arguments=0, 0 : 60 : false", "Mesh/Nodes=65"};
    const Settings dye = {"Tracer dye/Initial=1 + sin(x/7)*cos(y/9)/2"};
    const Settings nest = {"Grid a/Region=-25, -40, 25, -5", "Grid a/Refinement=2"};

    /// Compares a case with and without skipping, and returns the run with it.
    Outcome expect_same_waves(const Settings &settings, const double largest_share)
    {
      SCOPED_TRACE(join(settings, " | "));
      const Outcome whole = run("", settings);
      Outcome part = run("", settings + skipping);
      double crest = 0;
      for (const std::string name : {"a", "b", "c", "far"})
      {
        const std::vector<double> expected = whole.gauge(name + ".elevation");
        EXPECT_LE(largest_difference(part.gauge(name + ".elevation"), expected), 2 * still_tolerance) << name;
        crest =
          std::max(crest, largest_difference(expected, std::vector<double>(expected.size(), expected[0])));
      }
      EXPECT_GT(crest, 100 * still_tolerance);
      EXPECT_EQ(part.summary("steps"), whole.summary("steps"));
      EXPECT_LE(part.summary("swept_share"), largest_share);
      constexpr double area = 1e4;
      EXPECT_NEAR(part.statistic("volume").back(), whole.statistic("volume").back(), area * still_tolerance);
      return part;
    }
  }

  TEST(StillWater, IsSkippedAtEveryOrderAndInEveryModel)
  {
    for (const Settings &variant :
         {Settings{"Discretization/Order=2"},
          Settings{"Discretization/Order=8", "Discretization/Dissipation=0.2"},
          Settings{"Equations/Model=linear", "Discretization/Order=6"}, islands + walls_at_land,
          Settings{"Equations/Model=thermal", "Discretization/Dissipation=0.2"}})
      expect_same_waves(wide_sea + corner_hump + variant, 0.6);
  }

  TEST(StillWater, WakesAcrossInterfacesAndPeriodicSides)
  {
    expect_same_waves(wide_sea + corner_hump + disc_of_blocks, 0.7);
    expect_same_waves(wide_sea + Settings{"Mesh/Periodic=x, y", "Bathymetry/Depth=2",
                                          "Initial state/Elevation=0.05*exp(-((x - 38)^2 + (y + 8)^2)/8)"},
                      0.7);
  }

  TEST(StillWater, RestsAtAnyLevel)
  {
    expect_same_waves(wide_sea +
                        Settings{"Boundary default/Type=wall",
                                 "Initial state/Elevation=0.7 + 0.05*exp(-((x + 30)^2 + (y + 30)^2)/12)"},
                      0.7);
  }

  TEST(StillWater, IsWokenByWhatStartsLater)
  {
    for (const Settings &cause :
         {Settings{"Boundary left/Type=riemann"} +
            formula("Boundary left/Data", "if(t > 2, 0.02*sin(t - 2)^4*exp(-(y + 15)^2/90), 0)"),
          Settings{"Forcing river/Type=river", "Forcing river/Position=-25, -25",
                   "Forcing river/Discharge=if(t > 2, sin(t - 2)^4, 0)"},
          Settings{"Initial state/Type=okada", "Initial state/Position=-30, -30", "Initial state/Depth=1",
                   "Initial state/Length=4", "Initial state/Width=2", "Initial state/Strike=0",
                   "Initial state/Dip=45", "Initial state/Rake=90", "Initial state/Slip=0.05",
                   "Initial state/Rise time=3"}})
      expect_same_waves(wide_sea + cause, 0.9);
  }

  TEST(StillWater, IsAllSweptUnderWhatActsEverywhere)
  {
    const Settings brief = wide_sea + Settings{"Mesh/Nodes=65", "End time=2"};
    for (const Settings &cause :
         {Settings{"Forcing rain/Type=rain", "Forcing rain/Rate=1e-7"},
          Settings{"Forcing air/Type=function", "Forcing air/Potential=1e-6*sin(x/9 + t)"},
          dye + Settings{"Tracer dye/Diffusivity=0.1"}})
    {
      const Outcome part = run("", brief + cause + skipping);
      EXPECT_EQ(part.summary("swept_share"), 1);
      EXPECT_EQ(read_file(part.path("gauges.csv")), read_file(run("", brief + cause).path("gauges.csv")));
    }
  }

  TEST(StillWater, SetsTheTimeStepWhereItIsDeepest)
  {
    expect_same_waves(
      wide_sea + corner_hump + Settings{"Bathymetry/Depth=2 + 9*exp(-((x - 40)^2 + (y - 40)^2)/90)"}, 0.6);
  }

  TEST(StillWater, WorksWithFloodingNestsAndTracers)
  {
    const Outcome part =
      expect_same_waves(wide_sea + corner_hump + islands + nest + dye +
                          Settings{"Equations/Flooding=true", "Tracer one/Initial=1", "Mesh/Nodes=97"},
                        0.8);
    EXPECT_LT(part.summary("grids.a.swept_share"), 0.9);
    for (const double value : part.gauge("b.one"))
      EXPECT_NEAR(value, 1, 1e-12);
  }

  TEST(StillWater, LetsTheWavesCarryATracerAsBefore)
  {
    const Settings sea = wide_sea + corner_hump + islands + walls_at_land + disc_of_blocks + dye;
    const std::vector<double> expected = run("", sea).gauge("a.dye");
    EXPECT_GT(std::abs(expected.back() - expected.front()), 1e-5);
    EXPECT_LT(largest_difference(run("", sea + skipping).gauge("a.dye"), expected), 1e-7);
  }

  TEST(StillWater, GivesTheSameBitsForEveryCutAndAfterAResume)
  {
    const Settings common =
      wide_sea + corner_hump + islands + dye +
      Settings{"Discretization/Still water tolerance=1e-3", "End time=6", "Output/Maxima=true",
               "Output/Interval=3", "Output/Checkpoint interval=3"};
    for (const Settings &variant :
         {walls_at_land + disc_of_blocks, walls_at_land + Settings{"Discretization/Precision=single"},
          nest + Settings{"Equations/Flooding=true", "Mesh/Nodes=97"}})
    {
      SCOPED_TRACE(join(variant, " | "));
      const Settings sea = common + variant, cut = {"Discretization/Patch size=32, 17"};
      const Outcome unbroken = run("", sea);
      EXPECT_LT(unbroken.summary("swept_share"), 0.6);
      const std::string expected = read_file(unbroken.path("gauges.csv"));
      EXPECT_TRUE(read_file(run("", sea + cut, {"--threads", "2"}).path("gauges.csv")) == expected);

      const Outcome half =
        Process(2, sea + cut + Settings{"End time=3"}, {"--threads", "1"}, nullptr).finish();
      ASSERT_EQ(half.status, 0) << half.errors;
      const Outcome resumed = run("", sea, {"--resume"}, half.scratch);
      for (const char *name : {"gauges.csv", "maxima.vtu", "solution/solution-000002.vtu"})
        EXPECT_TRUE(read_file(resumed.path(name)) == read_file(unbroken.path(name))) << name;
    }
  }

  TEST(StillWater, MakesNoEnergyOnceTheWavesHaveFallenBelowTheTolerance)
  {
    const Outcome outcome =
      run("", basin() + corner_hump +
                Settings{"End time=400", "Mesh/Nodes=65", "Boundary default/Type=wall",
                         "Discretization/Dissipation=0.2", "Output/Statistics interval=20",
                         "Discretization/Still water tolerance=4e-3"});
    const std::vector<double> energy = outcome.statistic("energy"), volume = outcome.statistic("volume");
    EXPECT_TRUE(std::is_sorted(energy.rbegin(), energy.rend()));
    EXPECT_LT(energy.back(), energy.front());
    EXPECT_LT(std::abs(volume.back() - volume.front()), 1e4 * 4e-3);
  }

  TEST(StillWater, MustNotHideArrivals)
  {
    EXPECT_THAT(
      refusal(basin() + Settings{"Output/Maxima=true", "Discretization/Still water tolerance=0.01"}),
      HasSubstr("Arrival threshold"));
    EXPECT_THAT(refusal(basin() + Settings{"Discretization/Still water tolerance=-1"}),
                HasSubstr("Still water tolerance"));
  }
}
