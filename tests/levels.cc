// The level of the sea outside: mean levels, the inverse barometer and the tidal potential.

#include <numeric>

#include "support/model.h"

namespace rswe::test
{
  namespace
  {
    /// A bay that is open on its left.
    const Settings bay =
      channel(1e4, 21) + Settings{"Bathymetry/Depth=20", "End time=40000", "Boundary right/Type=wall",
                                  "Output/Gauges=a: 9e3, 0", "Output/Gauge interval=100"};

    const Settings low = {"Forcing air/Type=pressure", "Forcing air/Pressure=98325", "Forcing air/Ramp=9000"};
    const double barometer = 3000 / (1025 * 9.81);
    const Settings sponge = {"Forcing edge/Type=sponge", "Forcing edge/Boundaries=left",
                             "Forcing edge/Width=4000"};

    Settings data(const Settings &entries)
    {
      Settings all;
      for (const std::string &entry : entries)
        all.push_back("Boundary default/Data/" + entry);
      return all;
    }

    std::string record(const Scratch &scratch, const std::string &name,
                       const std::function<double(double)> &level)
    {
      std::string text = "time,level\n";
      for (int time = 0; time <= 40000; time += 50)
        text += concat(time, ',', to_exact_string(level(time)), '\n');
      return "File=" + scratch.write(name, text);
    }

    /// Over the last two periods of 5,000 s.
    double mean_level(const Outcome &outcome)
    {
      const std::vector<double> level = outcome.gauge("a.elevation");
      return std::accumulate(level.end() - 100, level.end(), 0.) / 100;
    }

    double last_level(const Settings &settings)
    {
      return run("", bay + settings).gauge("a.elevation").back();
    }
  }

  TEST(MeanLevel, ABayThatStartsAtItStaysThere)
  {
    const Scratch scratch;
    for (const char *model : {"Equations/Model=nonlinear", "Equations/Model=linear"})
      for (const char *condition : {"Boundary default/Type=riemann", "Boundary default/Type=mass flux"})
        for (const Settings &sea :
             {Settings{"Type=tide", "Constituents=Z0: 1, 0"},
              Settings{"Type=tide", "Constituents=Z0: 1, 0", "Ramp=9000"}, Settings{"Elevation=1"},
              Settings{"Elevation=1 + 0*t"},
              Settings{"Type=series", record(scratch, "flat.csv", [](double) { return 1; })}})
        {
          const Outcome outcome =
            run("", bay + data(sea) + Settings{model, condition, "Initial state/Elevation=1"});
          EXPECT_LT(largest_difference(outcome.gauge("a.elevation"), std::vector<double>(401, 1)), 1e-12)
            << join(sea, " ");
          EXPECT_EQ(outcome.errors, "");
        }
  }

  TEST(MeanLevel, ABayThatStartsElsewhereSettlesAtIt)
  {
    EXPECT_NEAR(last_level(data({"Type=tide", "Constituents=Z0: 1, 0", "Ramp=9000"})), 1, 1e-9);
    EXPECT_NEAR(last_level(data({"Elevation=-0.5"})), -0.5, 1e-7);
    EXPECT_NEAR(last_level(data({"Elevation=min(t/9000, 1)", "Mean level=min(t/9000, 1)"})), 1, 1e-9);
  }

  TEST(MeanLevel, AWaveOnItComesInWhole)
  {
    const Scratch scratch;
    const Settings open = {"Boundary right/Type=riemann", "Boundary right/Data/Elevation=1",
                           "Initial state/Elevation=1", "Equations/Model=linear"};
    for (const Settings &sea :
         {Settings{"Type=tide", "Constituents=Z0: 1, 0; 5000: 0.5, 0"},
          Settings{"Elevation=0.5*cos(2*pi*t/5000) + 1"},
          Settings{"Type=series",
                   record(scratch, "tide.csv",
                          [](const double t) { return 1 + 0.5 * std::cos(2 * pi * t / 5000 + 1); })}})
    {
      const Outcome outcome = run("", bay + open + data(sea));
      const std::vector<double> level = outcome.gauge("a.elevation");
      EXPECT_NEAR(mean_level(outcome), 1, 1e-3) << join(sea, " ");
      EXPECT_NEAR(*std::max_element(level.end() - 100, level.end()), 1.5, 2e-3) << join(sea, " ");
      EXPECT_EQ(outcome.errors, "");
    }

    for (const double still : {0., 1.})
    {
      const auto pulse = [=](const double t)
      { return still + 0.5 * std::exp(-std::pow((t - 9000) / 6000, 4)); };
      const Outcome outcome =
        run("", bay + open + data({"Type=series", record(scratch, "pulse.csv", pulse)}) +
                  Settings{concat("Initial state/Elevation=", still),
                           concat("Boundary right/Data/Elevation=", still)});
      EXPECT_NEAR(largest_magnitude(outcome.gauge("a.elevation")), still + 0.5, 2e-3);
      EXPECT_NEAR(outcome.gauge("a.elevation").back(), still, 4e-3);
    }
  }

  TEST(MeanLevel, AStepFromRestIsAWaveAndGetsAWarningUnlessThatIsMeant)
  {
    const Settings step =
      data({"Elevation=0.05 + 0.05*tanh(t/500 - 9)"}) + Settings{"Equations/Model=linear"};
    const Outcome outcome = run("", bay + step);
    EXPECT_NEAR(outcome.gauge("a.elevation").back(), 0.2, 1e-9);
    EXPECT_THAT(outcome.errors, AllOf(HasSubstr("0.1 m above its mean level"), HasSubstr("`Mean level`")));
    EXPECT_EQ(run("", bay + step + data({"Mean level=0"})).errors, "");
  }

  TEST(Barometer, IsTheSameInASpongeAsAtItsBoundary)
  {
    // The sponge is declared before the pressure, and after it.
    EXPECT_NEAR(last_level(sponge + low), barometer, 1e-7);
    EXPECT_NEAR(last_level(low + sponge + Settings{"Forcing air/Ramp=0", "Forcing edge/Target/Type=rest"}),
                barometer, 1e-7);
    EXPECT_NEAR(last_level(low + sponge + Settings{"Boundary default/Inverse barometer=false"}), 0, 1e-12);
    EXPECT_NEAR(last_level(low + data({"Elevation=0*t"})), barometer, 1e-7);
  }

  TEST(Barometer, IsAddedToARecordThatKnewNoAirPressure)
  {
    const Scratch scratch;
    const std::string ocean = scratch.write_netcdf("ocean.nc", R"(dimensions: x = 2; y = 2;
      variables: double x(x); double y(y); float zos(y, x); float ubar(y, x); float vbar(y, x);
      data: x = -1e4, 2e4; y = -1e4, 2e4; zos = 0, 0, 0, 0; ubar = 0, 0, 0, 0; vbar = 0, 0, 0, 0;)");
    const Settings other_model = low + data({"Type=nest", "File=" + ocean});
    EXPECT_NEAR(last_level(other_model), barometer, 1e-7);
    EXPECT_NEAR(last_level(other_model + sponge), barometer, 1e-7);
    EXPECT_NEAR(last_level(other_model + Settings{"Boundary default/Inverse barometer=false"}), 0, 1e-12);

    for (const Settings &weather : {low, Settings{}})
    {
      const Outcome parent =
        run("", bay + weather +
                  Settings{"Output/Nest region=0, 0, 1e4, 1e4", "Output/Nest interval=1000",
                           "Mesh/Periodic=", "Mesh/Nodes=11"});
      EXPECT_NEAR(last_level(low + data({"Type=nest", "File=" + parent.path("nest.nc")})), barometer, 1e-5);
    }
  }

  TEST(Barometer, ATidalPotentialIsNotAddedToATideButAirPressureIs)
  {
    const Scratch scratch;
    const Settings moon = {"Forcing moon/Type=function", "Forcing moon/Potential=-g*0.2*min(t/9000, 1)"};
    for (const Settings &sea :
         {Settings{"Type=tide", "Constituents=Z0: 0.5, 0"},
          Settings{"Type=series", record(scratch, "flat.csv", [](double) { return 0.5; })}})
    {
      EXPECT_NEAR(last_level(moon + data(sea)), 0.5, 1e-7);
      EXPECT_NEAR(last_level(moon + low + data(sea)), 0.5 + barometer, 1e-7);
    }
    EXPECT_NEAR(last_level(moon + low + sponge), 0.2 + barometer, 1e-7);
  }

  TEST(Arrival, IsWhenTheWaterHasMovedFromWhereItStarted)
  {
    // A front comes in at 14 m/s on a sea that starts half a metre high.
    Discrete model(bay + data({"Elevation=0.5 + 0.1*min(t/100, 1)"}) +
                   Settings{"Initial state/Elevation=0.5", "Mesh/Nodes=201, 6", "Equations/Model=linear",
                            "Output/Maxima=true", "Output/Arrival threshold=0.05"});
    while (model.level.time() < 500)
      model.level.step_towards(500);
    const NodeView<const Real> peaks = model.level.state()[0].array(state::Array::peaks);
    EXPECT_NEAR(peaks(peak::arrival, 100, 0), 50 + 5000 / std::sqrt(9.81 * 20), 4);
    EXPECT_EQ(peaks(peak::arrival, 200, 0), HUGE_VAL);
  }
}
