// Forcing and boundary data that are evaluated at a few times, against their values at every stage.

#include <rswe/boundary/interface.h>
#include <rswe/forcing/equilibrium_level.h>
#include <rswe/stepping/interpolated_samples.h>

#include "support/model.h"

namespace rswe::test
{
  namespace
  {
    using stepping::TimePiece;

    /// A shelf of 400 km with an island.
    Settings shelf()
    {
      return basin() + Settings{"Mesh/Type=longitude latitude",
                                "Mesh/Lower corner=0, 20",
                                "Mesh/Upper corner=4, 24",
                                "Mesh/Nodes=37, 33",
                                "Equations/Coriolis=earth",
                                "Bathymetry/Depth=50 - 70*exp(-((x - 3)^2 + (y - 21)^2)*6)",
                                "Bathymetry/Land depth=10",
                                "Start date=2020-01-01",
                                "End time=30000"};
    }

    /// It begins after the start, turns sharply, deepens, shrinks and ends before the run does.
    Settings storm(const Scratch &scratch)
    {
      const std::string track =
        scratch.write("track.csv", "time, longitude, latitude, pressure (hPa), radius (km)\n"
                                   "3000, 1, 21, 990, 60\n14000, 1.6, 21.6, 950, 30\n"
                                   "25000, 1.2, 22.4, 970, 45\n");
      return {"Forcing s/Type=storm", "Forcing s/Track=" + track, "Forcing s/Ramp=7000",
              "Forcing s/Fade time=4000"};
    }

    /// Frames at uneven times, between which the wind swings round.
    std::string weather(const Scratch &scratch)
    {
      return scratch.write_netcdf("air.nc", R"(
        dimensions: time = 4; lat = 2; lon = 2;
        variables:
          double time(time); time:units = "seconds since 2020-01-01";
          double lat(lat); lat:units = "degrees_north";
          double lon(lon); lon:units = "degrees_east";
          double msl(time, lat, lon); msl:units = "Pa";
          double u10(time, lat, lon); u10:units = "m/s";
          double v10(time, lat, lon); v10:units = "m/s";
        data: time = 0, 9000, 12000, 30000; lat = 19, 25; lon = -1, 5;
          msl = 101000, 101300, 100900, 101100, 99000, 100000, 101000, 99500,
                101000, 100000, 98000, 100500, 100000, 100100, 100200, 100300;
          u10 = 5, 6, 7, 8, 20, 18, 16, 14, 3, 4, 5, 6, 12, 11, 10, 9;
          v10 = 9, 8, 7, 6, 4, 3, 2, 1, 15, 16, 17, 18, -5, -6, -7, -8;)");
    }

    const Settings sponge = {"Forcing e/Type=sponge",
                             "Forcing e/Boundaries=west",
                             "Forcing e/Width=1e5",
                             "Forcing e/Target/Type=tide",
                             "Forcing e/Target/Constituents=M2: 1, 30; K1: 0.4, 100",
                             "Forcing e/Target/Ramp=11000"};
    const Settings potential = {"Forcing t/Type=tidal potential", "Forcing t/Ramp=8000"};
    const Settings travelling = {"Forcing f/Type=function", "Forcing f/Mass=1e-5*sin(x - t/2000)",
                                 "Forcing f/Acceleration=1e-5*cos(y + t/2000); 1e-5*sin(t/2000)"};

    /// The largest difference between the arrays of a step of that length and the exact ones, each over its
    /// largest value. The times jump back and forth, and some lie on kinks.
    double error_of_arrays(const Settings &settings, const double step)
    {
      const Discrete model(shelf() + settings + Settings{"Discretization/Patch size=64, 64"});
      const grid::Patch &patch = *model.grid.patches.at(0);
      stepping::PatchForcing exact(patch), blended(patch);
      blended.set_step(step);

      std::mt19937 random(3);
      std::vector<double> times = {0, 3000, 9000, 8999.99, 9000.01, 14000, 30000};
      while (times.size() < 60)
        times.push_back(uniform(random, 0, 30000));
      std::map<std::pair<std::size_t, int>, std::pair<double, double>> errors_and_sizes;
      for (const double time : times)
      {
        exact.update(time);
        blended.update(time);
        for (std::size_t a = 0; a < stepping::ForcingArrays::members.size(); ++a)
        {
          const auto array = stepping::ForcingArrays::members[a];
          for (int c = 0; c < (exact.*array).view().n_components; ++c)
          {
            std::pair<double, double> &found = errors_and_sizes[{a, c}];
            patch.for_each_active(
              [&](const int i, const int j)
              {
                const double value = (exact.*array)(c, i, j), other = (blended.*array)(c, i, j);
                found = {std::isfinite(other) ? std::max(found.first, std::abs(other - value)) : HUGE_VAL,
                         std::max(found.second, std::abs(value))};
              });
          }
        }
      }
      double largest = 0;
      for (const auto &[component, found] : errors_and_sizes)
        largest = std::max(largest, found.first == 0 ? 0 : found.first / found.second);
      return largest;
    }

    /// Not zero, since nothing would then have been interpolated.
    auto is_within(const double bound)
    {
      return AllOf(testing::Gt(0), testing::Lt(bound));
    }
  }

  TEST(TimePiece, LiesBetweenKinksAndFollowsAWaveWithinItsBound)
  {
    std::mt19937 random(1);
    int n_found = 0;
    for (int trial = 0; trial < 2000; ++trial)
    {
      const double begin = uniform(random, -100, 100), end = begin + uniform(random, 0.1, 100),
                   rate = uniform(random, 0.01, 3), step = std::pow(10., uniform(random, -4, 0)),
                   time = uniform(random, begin, end);
      for (const auto &[n_knots, bound] : {std::pair{4, 8.4e-6}, {8, 1e-12}})
        if (const auto piece =
              TimePiece::around(time, step, {begin, end, Smoothness::Shape::curved, rate}, n_knots))
        {
          ++n_found;
          double sum = 0;
          for (int k = 0; k < n_knots; ++k)
          {
            EXPECT_THAT(piece->knot(k), AllOf(testing::Gt(begin), testing::Lt(end)));
            sum += piece->weights(time)[k] * std::sin(rate * piece->knot(k));
          }
          EXPECT_NEAR(sum, std::sin(rate * time), bound);
          EXPECT_LE(piece->length, TimePiece::most_steps * step);
        }
    }
    EXPECT_GT(n_found, 2000);
  }

  TEST(TimePiece, IsNotMadeAtAKinkOrWhereItWouldNotPay)
  {
    const Smoothness rows = Smoothness::of_series(15, {0, 10, 20});
    EXPECT_TRUE(TimePiece::around(15, 1, rows, 4));
    EXPECT_FALSE(TimePiece::around(10 + 1e-12, 1, rows, 4));
    EXPECT_FALSE(TimePiece::around(20, 1, rows, 4));
    EXPECT_FALSE(TimePiece::around(15, 0, rows, 4));
    EXPECT_FALSE(TimePiece::around(15, 1, Smoothness::of_waves(1), 4));
    EXPECT_FALSE(TimePiece::around(15, 1, Smoothness::unknown() * rows, 4));
  }

  TEST(BlendedForcing, FollowsEachKindThroughItsKinks)
  {
    const Scratch scratch;
    const std::string air = weather(scratch);
    const Settings wind = {"Forcing w/Type=wind", "Forcing w/File=" + air},
                   pressure = {"Forcing p/Type=pressure", "Forcing p/File=" + air},
                   steady = {"Forcing c/Type=wind", "Forcing c/Velocity=3 + x; y/4"};
    const Settings smooth_storm = storm(scratch) + Settings{"Forcing s/Drag coefficient=2e-3"};
    EXPECT_THAT(report("storm", error_of_arrays(smooth_storm, 30)), is_within(1e-3));
    // Garratt's law has a corner, which passes each node at a time of its own.
    EXPECT_THAT(report("storm with Garratt's law", error_of_arrays(storm(scratch), 30)), is_within(5e-3));
    EXPECT_THAT(report("wind from a file", error_of_arrays(wind, 30)), is_within(1e-4));
    EXPECT_THAT(report("pressure from a file", error_of_arrays(pressure, 30)), is_within(1e-13));
    EXPECT_THAT(report("tidal potential", error_of_arrays(potential, 30)), is_within(1e-5));
    EXPECT_THAT(report("sponge", error_of_arrays(sponge, 30)), is_within(1e-5));
    EXPECT_THAT(
      error_of_arrays(sponge + Settings{"Equations/Model=thermal", "Forcing e/Target/Buoyancy=9 + x/9"}, 30),
      is_within(1e-5));
    EXPECT_THAT(error_of_arrays(steady + Settings{"Forcing c/Ramp=9000"}, 30), is_within(1e-5));
    EXPECT_THAT(error_of_arrays(travelling + Settings{"Forcing f/Time scale=2000"}, 30), is_within(1e-5));

    // Terms that are blended, evaluated and steady share their arrays.
    const Settings all = smooth_storm + wind + pressure + potential + sponge + travelling + steady;
    EXPECT_THAT(error_of_arrays(all, 30), is_within(1e-3));
    EXPECT_THAT(error_of_arrays(all + Settings{"Discretization/Precision=single"}, 30), is_within(1e-3));
    EXPECT_THAT(error_of_arrays(smooth_storm + steady, 30), is_within(1e-3));
  }

  TEST(BlendedForcing, ConvergesAtTheFourthOrderInTheStep)
  {
    // A promise that is far too bold leaves the length of a piece to the step.
    const Settings bold = travelling + Settings{"Forcing f/Time scale=1e5"};
    EXPECT_NEAR(std::log2(error_of_arrays(bold, 40) / error_of_arrays(bold, 20)), 4, 0.3);
  }

  TEST(BlendedForcing, LeavesAFormulaThatPromisesNothingExact)
  {
    EXPECT_EQ(error_of_arrays(travelling, 30), 0);
    EXPECT_EQ(error_of_arrays(travelling + Settings{"Forcing f/Time scale=20"}, 30), 0) << "It is too fast.";
    EXPECT_EQ(error_of_arrays(
                {"Forcing w/Type=wind", "Forcing w/Velocity=10*(t > 5000); 0", "Forcing w/Ramp=9000"}, 30),
              0);
    const Scratch scratch;
    EXPECT_THAT(refusal(shelf() + Settings{"Forcing w/Type=wind", "Forcing w/File=" + weather(scratch),
                                           "Forcing w/Time scale=100"}),
                HasSubstr("a file has its own times"));
  }

  TEST(BlendedForcing, ChangesARunFarLessThanTheMeshDoes)
  {
    const Settings low =
      shelf() + Settings{"Forcing p/Type=pressure",
                         "Forcing p/Ramp=6000",
                         "End time=15000",
                         "Discretization/Time step=75",
                         "Forcing p/Pressure=101325 - 3000*exp(-((x - t/8000)^2 + (y - 22)^2)*4)",
                         "Output/Gauges=a: 1.5, 22",
                         "Output/Gauge interval=1500"};
    const std::vector<double> exact = run("", low).gauge("a.elevation");
    const Settings promised = low + Settings{"Forcing p/Time scale=2000"};
    const double of_mesh =
      largest_difference(exact, run("", promised + Settings{"Mesh/Nodes=73, 65"}).gauge("a.elevation"));
    EXPECT_THAT(largest_difference(exact, run("", promised).gauge("a.elevation")), is_within(1e-3 * of_mesh));
  }

  TEST(BlendedForcing, KeepsTheBitsOfEveryCutAndOfAResumedRun)
  {
    const Scratch scratch;
    const Settings usual = shelf() + storm(scratch) + potential + sponge +
                           Settings{"Discretization/Time step=50",
                                    "Boundary east/Type=riemann",
                                    "Boundary east/Data/Type=tide",
                                    "Boundary east/Data/Constituents=M2: 0.5, 0",
                                    "Boundary east/Data/Ramp=5000",
                                    "End time=10000",
                                    "Output/Gauges=a: 1.5, 21.5; b: 3.8, 23",
                                    "Output/Gauge interval=500",
                                    "Output/Checkpoint interval=5500"};
    for (const char *variant :
         {"Equations/Flooding=false", "Equations/Flooding=true", "Discretization/Precision=single"})
    {
      const Settings settings = usual + Settings{variant};
      const Columns whole = run("", settings).csv("gauges.csv");
      EXPECT_EQ(whole, run("", settings + Settings{"Discretization/Patch size=16, 16"}, {"--threads", "2"})
                         .csv("gauges.csv"))
        << variant;
      const Outcome part = run("", settings + Settings{"End time=5500"});
      EXPECT_EQ(whole, run("", settings, {"--resume"}, part.scratch).csv("gauges.csv")) << variant;
    }
  }

  TEST(BlendedForcing, TellsTracersHowMuchEachForcingPours)
  {
    const Settings rain = {"Forcing r/Type=rain", "Forcing r/Rate=50*(2 + sin(x - t/2000))",
                           "Forcing r/Time scale=2000", "Tracer dye/Initial=0",
                           "Forcing r/Tracer dye/Inflow=1"};
    const Discrete model(shelf() + rain);
    stepping::PatchForcing forcing(*model.grid.patches.at(0));
    forcing.set_step(30);
    forcing.update(4321);
    const stepping::PatchForcing::Pouring &pouring = forcing.pourings.at(0);
    ASSERT_FALSE(pouring.nodes.empty());
    for (std::size_t n = 0; n < pouring.nodes.size(); ++n)
      EXPECT_NEAR(pouring.rises[n] / forcing.source(source::mass, pouring.nodes[n][0], pouring.nodes[n][1]),
                  1, 1e-14);
  }

  TEST(InterpolatedSamples, GiveTidesRecordsAndLevelsToTwelveDigits)
  {
    const Scratch scratch;
    const std::string record =
      scratch.write("record.csv", "time, elevation\n0, 0\n4000, 1\n4500, -1\n20000, 0.5\n");
    const std::vector<Place> places = {{{0, 21}, 50}, {{0, 22}, 40}, {{0, 23}, 30}};
    const auto error_of = [&](const auto &field, const auto &number_in)
    {
      stepping::InterpolatedSamples<decltype(field.value({}, 0))> samples(places.size());
      samples.follow(field, places);
      double largest = 0;
      for (int n = 0; n < 300; ++n)
        for (std::size_t p = 0; p < places.size(); ++p)
          largest = std::max(largest, std::abs(number_in(samples.at(100. * n, 30)[p]) -
                                               number_in(field.value(places[p], 100. * n))));
      return largest;
    };
    for (const Settings &data :
         {Settings{"Initial state/Type=tide", "Initial state/Constituents=M2: 1, 30; M4: 0.3, 10; Z0: 0.2, 0",
                   "Initial state/Ramp=7000"},
          Settings{"Initial state/Type=series", "Initial state/File=" + record, "Initial state/Until=17050"}})
    {
      const Plugins model(shelf() + data);
      EXPECT_THAT(error_of(*model.problem.initial_state, std::mem_fn(&State::elevation)), is_within(1e-12));
    }
    const Plugins model(shelf() + storm(scratch) + potential);
    EXPECT_THAT(error_of(forcing::EquilibriumLevel(model.problem.context, *model.problem.initial_state),
                         [](const double level) { return level; }),
                is_within(1e-12));
  }

  TEST(Riemann, GivesANodeTheSameBitsAloneAndBesideOthers)
  {
    const Plugins model(basin());
    const boundary::Interface &riemann = *model.problem.boundaries.begin()->second.condition;
    std::mt19937 random(5);
    std::vector<boundary::Trace<double>> inner(101), data(inner.size());
    for (std::size_t n = 0; n < inner.size(); ++n)
    {
      const double depth = uniform(random, 1, 3), g = uniform(random, 9, 10);
      for (boundary::Trace<double> *water : {&inner[n], &data[n]})
        *water = {uniform(random, -0.5, 0.5), uniform(random, -6, 6), uniform(random, -2, 2), depth, g};
    }
    std::vector<boundary::Penalty<double>> together(inner.size());
    riemann.penalize(inner.data(), data.data(), together.data(), inner.size());
    for (std::size_t n = 0; n < inner.size(); ++n)
    {
      boundary::Penalty<double> alone;
      riemann.penalize(&inner[n], &data[n], &alone, 1);
      EXPECT_EQ(std::tie(alone.s_h, alone.s_n, alone.s_s),
                std::tie(together[n].s_h, together[n].s_n, together[n].s_s));
    }
  }
}
