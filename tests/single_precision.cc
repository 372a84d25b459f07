// Runs in floats: how near they come to doubles, what they conserve, and that their bits do not depend on the
// cut.

#include <rswe/kernel/instruction_set.h>
#include <rswe/state/diagnostics.h>

#include "support/flood.h"
#include "support/process.h"

namespace rswe::test
{
  namespace
  {
    const Settings in_floats = {"Discretization/Precision=single"};

    /// Curved blocks with interfaces, rotation, a coast, a tide, wind, pressure, drag and a tracer.
    const Settings lagoon = {"End time=3",
                             "Equations/Coriolis=0.2",
                             "Mesh/Type=generator",
                             "Mesh/Name=hyper_ball",
                             "Mesh/Arguments=0, 0 : 50 : false",
                             "Mesh/Nodes=67",
                             "Bathymetry/Depth=3 + 2*sin(x/9) - 9*exp(-((x - 25)^2 + y^2)/400)",
                             "Initial state/Elevation=0.1*exp(-(x^2 + y^2)/50)",
                             "Boundary default/Type=riemann",
                             "Boundary default/Data/Type=tide",
                             "Boundary default/Data/Constituents=5: 0.05, 0",
                             "Boundary default/Data/Ramp=2",
                             "Forcing a/Type=manning",
                             "Forcing a/Coefficient=0.03",
                             "Forcing b/Type=function",
                             "Forcing b/Potential=0.001*x",
                             "Forcing c/Type=wind",
                             "Forcing c/Velocity=10; 20",
                             "Tracer dye/Initial=exp(-((x - 5)^2 + y^2)/90)",
                             "Tracer dye/Diffusivity=0.05",
                             "Output/Interval=0",
                             "Output/Gauges=a: 0, 0; b: -4, 3; c: 0, -48",
                             "Output/Gauge interval=0.5",
                             "Output/Maxima=true"};
    const Settings with_walls = {"Bathymetry/Land depth=1"};
    const Settings with_shores = {"Equations/Flooding=true"};

    /// The largest difference of any column of the gauges, over that column's largest value.
    double relative_difference_of_gauges(const Outcome &first, const Outcome &second)
    {
      double largest = 0;
      for (const char *column : {"a.elevation", "b.elevation", "b.u", "c.elevation", "b.dye"})
        largest = std::max(largest, largest_difference(first.gauge(column), second.gauge(column)) /
                                      largest_magnitude(second.gauge(column)));
      return largest;
    }

    std::string results_of(const Outcome &outcome)
    {
      return read_file(outcome.path("gauges.csv")) + read_file(outcome.path("maxima.vtu"));
    }
  }

  TEST(SinglePrecision, FollowsDoublesInEveryModelAtEveryOrderWithEveryInstructionSet)
  {
    const Settings thermal = {"Equations/Model=thermal", "Initial state/Buoyancy=g*(1 + 0.1*exp(-y^2/90))"};
    const std::vector<std::string> sets = kernel::instruction_sets();
    std::size_t turn = 0;
    for (const int order : {2, 4, 6, 8})
    {
      for (const Settings &model :
           {with_walls, with_shores, with_walls + thermal, with_walls + Settings{"Equations/Model=linear"}})
      {
        const Settings settings = lagoon + model +
                                  Settings{"Mesh/Nodes=35", concat("Discretization/Order=", order),
                                           "Discretization/Instruction set=" + sets[turn++ % sets.size()]};
        const double difference =
          relative_difference_of_gauges(run("", settings + in_floats), run("", settings));
        EXPECT_THAT(report("floats against doubles", difference), AllOf(testing::Gt(1e-9), testing::Lt(3e-6)))
          << "order " << order << ", " << model.back();
      }
    }
  }

  TEST(SinglePrecision, GivesTheSameBitsForEveryCutAndWidthOfPack)
  {
    const std::vector<std::string> sets = kernel::instruction_sets();
    for (const Settings &coast : {with_walls, with_shores})
      for (const int order : {2, 4, 8})
      {
        const Settings settings =
          lagoon + coast + in_floats + Settings{"End time=0.5", concat("Discretization/Order=", order)};
        Settings cut = {"Discretization/Patch size=32, 19"};
        if (sets.front() == "avx512")
          cut.emplace_back("Discretization/Instruction set=avx2");
        EXPECT_EQ(read_file(run("", settings + cut, {"--threads", "2"}).path("gauges.csv")),
                  read_file(run("", settings).path("gauges.csv")))
          << "order " << order;
      }
  }

  TEST(SinglePrecision, GivesTheSameBitsOnRanksAndAfterAResume)
  {
    const Settings settings = lagoon + with_shores + in_floats +
                              Settings{"Start time=1e8",
                                       "End time=1e8 + 1",
                                       "Discretization/Patch size=32",
                                       "Grid fine/Region=2, -6, 12, 4",
                                       "Grid fine/Refinement=2",
                                       "Output/Checkpoint interval=0.5"};
    const Outcome whole = run("", settings), half = Process(3, settings + Settings{"End time=1e8 + 0.5"}, {},
                                                            std::make_shared<Scratch>())
                                                      .finish();
    EXPECT_THAT(
      attempt("", settings + Settings{"Discretization/Precision=double"}, {"--resume"}, half.scratch).errors,
      HasSubstr("another precision"));
    EXPECT_TRUE(results_of(run("", settings, {"--resume"}, half.scratch)) == results_of(whole));
  }

  TEST(SinglePrecision, KeepsTheSecondsOfArrivalsAfterALateStart)
  {
    const Settings settings = basin() + formula("Initial state", "0.02*exp(-(x^2 + y^2)/90)") +
                              Settings{"Start time=1e9", "End time=1e9 + 6", "Output/Maxima=true"};
    std::vector<double> arrivals;
    for (const Settings &precision : {Settings(), in_floats})
    {
      Discrete model(settings + precision);
      advance_to(model, 1e9 + 6);
      const state::PatchState &water = model.level.state()[0];
      const int middle = water.patch.inner.size[0] / 2;
      arrivals.push_back(model.problem.origin_of_arrivals() - 1e9 +
                         water.array(state::Array::peaks)(peak::arrival, middle + middle / 5, middle));
    }
    EXPECT_THAT(arrivals[0], AllOf(testing::Gt(0.1), testing::Lt(6)));
    EXPECT_NEAR(arrivals[1], arrivals[0], 1e-6);
  }

  TEST(SinglePrecision, StartsARunInDoublesAndTheOtherWayRound)
  {
    const Settings settings =
      lagoon + with_shores + Settings{"Mesh/Nodes=35", "Output/Checkpoint interval=1"};
    const double unbroken = run("", settings).gauge("b.elevation").back();
    for (const auto &[first, second] : {std::pair(in_floats, Settings()), {Settings(), in_floats}})
    {
      const Outcome earlier = run("", settings + first + Settings{"End time=1"});
      Settings later = settings + second;
      later.erase(std::find(later.begin(), later.end(), "Initial state/Elevation=0.1*exp(-(x^2 + y^2)/50)"));
      later = later + Settings{"Initial state/Type=checkpoint",
                               "Initial state/File=" + earlier.path("checkpoint.h5")};
      EXPECT_NEAR(run("", later).gauge("b.elevation").back(), unbroken, 1e-6);
    }
  }

  TEST(SinglePrecision, KeepsALakeAtRest)
  {
    const Settings lake = basin() + in_floats + formula("Initial state", "0.3") +
                          formula("Boundary default/Data", "0.3", "0; 0") +
                          Settings{"End time=1e9", "Mesh/Type=panel", "Equations/Coriolis=0.1",
                                   "Bathymetry/Depth=1 + 2*sin(x/9)*cos(y/7)"};
    Discrete with_coast(lake + with_walls), with_shore(lake + with_shores);
    take_steps(with_coast, 1000);
    take_steps(with_shore, 1000);
    EXPECT_EQ(highest_speed(nodes_of(with_coast)), 0);
    EXPECT_LT(report("speed in a lake with shores", highest_speed(nodes_of(with_shore))), 1e-6);
  }

  TEST(SinglePrecision, ConservesVolumeAndTracersToItsRoundOff)
  {
    for (const Settings &coast : {with_walls, with_shores})
    {
      const Outcome outcome = run(
        "", basin() + coast + in_floats + formula("Initial state", "0.2*exp(-(x^2 + y^2)/400)") +
              Settings{"End time=300", "Mesh/Type=panel", "Boundary default/Type=wall",
                       "Bathymetry/Depth=2 - 5*exp(-((x - 25)^2 + y^2)/400)", "Tracer dye/Initial=1 + x/50"});
      report("steps", outcome.statistic("step").back());
      for (const std::string total : {"volume", "dye"})
      {
        const std::vector<double> sums = outcome.statistic(total);
        EXPECT_LT(report("relative change of the " + total, std::abs(sums.back() / sums.front() - 1)),
                  total == "volume" ? 1e-7 : 1e-6);
      }
    }
  }

  TEST(SinglePrecision, KeepsASmallWaveOnDeepWaterBesideAShore)
  {
    const Settings settings =
      flooded_basin() + formula("Initial state", "0.001*exp(-x^2/90)") +
      Settings{"End time=0.6", "Bathymetry/Depth=x < 30 ? 4000 : -10", "Output/Gauges=a: 20, 0"};
    const std::vector<double> expected = run("", settings).gauge("a.elevation");
    EXPECT_LT(report("floats against doubles",
                     largest_difference(run("", settings + in_floats).gauge("a.elevation"), expected) /
                       largest_magnitude(expected)),
              1e-5);
  }

  TEST(SinglePrecision, WarnsOfTermsThatAreTooSlowForFloats)
  {
    const Settings salt = basin() + in_floats + Settings{"End time=1", "Tracer salt/Initial=35 + x/50"};
    for (const auto &[term, slow, fast] : {std::tuple{"decay", "Decay=1e-8", "Decay=0.1"},
                                           {"source", "Source=5e-7", "Source=1"},
                                           {"diffusion", "Diffusivity=1e-3", "Diffusivity=1"}})
    {
      EXPECT_THAT(run("", salt + Settings{concat("Tracer salt/", slow)}).errors,
                  HasSubstr(concat("the ", term, " of the tracer `salt`")));
      EXPECT_THAT(run("", salt + Settings{concat("Tracer salt/", fast)}).errors,
                  Not(HasSubstr("single precision")));
    }
    EXPECT_THAT(run("", salt + Settings{"Forcing a/Type=function", "Forcing a/Mass=1e-6"}).errors,
                HasSubstr("may add water"));
  }

  TEST(SinglePrecision, RefusesWhatFloatsCannotHold)
  {
    const Settings hill = flooded_basin() + in_floats + Settings{"Bathymetry/Depth=-500 + x/100"};
    EXPECT_THAT(refusal(hill + Settings{"Forcing rain/Type=rain", "Forcing rain/Rate=1e-6"}),
                AllOf(HasSubstr("too thin for a float"), HasSubstr("Precision = double")));
    const Settings pond = hill + formula("Initial state", "500") + Settings{"End time=0.1"};
    EXPECT_THAT(run("", pond).errors, HasSubstr("single precision rounds it"));
    EXPECT_THAT(run("", pond + formula("Initial state", "0") + Settings{"Bathymetry/Sea level=500"}).errors,
                Not(HasSubstr("single precision")));
    EXPECT_THAT(attempt("", basin() + in_floats, {"spectrum"}).errors, HasSubstr("Precision=double"));
  }
}
