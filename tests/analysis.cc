// The commands check, spectrum and bench, and what a run says about its boundaries.

#include <rswe/commands/spectrum.h>

#include <iterator>

#include "support/model.h"

namespace rswe::test
{
  namespace
  {
    const Settings current = basin() + Settings{"Equations/Model=linear", "Equations/Coriolis=2",
                                                "Equations/Background velocity=-sqrt(2*g)/2; -sqrt(2*g)/2"};

    commands::Spectrum spectrum_of(const Settings &settings, const std::size_t most_dense = 3000)
    {
      Log silence;
      return commands::spectrum({"", settings, {}, false, false}, silence, most_dense);
    }

    /// The words of a boundary's line in the table of `check`.
    std::string verdict(const Outcome &outcome, const std::string &boundary)
    {
      const std::size_t start = outcome.out.find('\n' + boundary + ' ') + 1;
      const std::vector<std::string_view> cells =
        words(std::string_view(outcome.out).substr(start, outcome.out.find('\n', start) - start));
      return join({cells.begin(), cells.end()}, " ");
    }
  }

  TEST(Check, JudgesEachBoundary)
  {
    const Outcome outcome = run(
      "", current + Settings{"Boundary right/Type=mass flux", "Boundary bottom/Type=elevation"}, {"check"});
    EXPECT_EQ(verdict(outcome, "left"), "left riemann 0.5 0 21 1 1 0 1.732 yes yes yes");
    EXPECT_EQ(verdict(outcome, "right"), "right mass flux -0.5 21 0 2 2 0.333 0.577 yes yes yes");
    EXPECT_EQ(verdict(outcome, "bottom"), "bottom elevation 0.5 0 21 1 1 -1 1.732 yes yes yes");
    EXPECT_THAT(outcome.out, AllOf(HasSubstr("441"), HasSubstr("Time step"), HasSubstr("Memory")));
    EXPECT_FALSE(std::filesystem::exists(outcome.path("")));
  }

  TEST(Check, AnIllPosedLinearProblemIsRefusedUnlessItIsAllowed)
  {
    const Settings settings = current + Settings{"Boundary left/Type=bernoulli"};
    EXPECT_EQ(verdict(attempt("", settings, {"check"}), "left"),
              "left bernoulli 0.5 0 21 1 1 -3 1.732 yes NO NO");
    EXPECT_THAT(refusal(settings), AllOf(HasSubstr("`left`"), HasSubstr("`riemann`")));
    EXPECT_EQ(attempt("", settings).status, 2);
    EXPECT_THAT(run("", settings + Settings{"Boundary left/Allow ill-posed=true"}).errors,
                HasSubstr("ill-posed"));

    EXPECT_THAT(refusal(current + Settings{"Boundary top/Type=wall"}), HasSubstr("crosses it"));
    EXPECT_THAT(refusal(current + Settings{"Boundary top/Type=general", "Boundary top/Reflection=0.6"}),
                HasSubstr("0.577"));
    EXPECT_THAT(refusal(current + Settings{"Equations/Background velocity=5; 0"}),
                HasSubstr("supercritical"));
    EXPECT_THAT(refusal(current + Settings{"Bathymetry/Depth=2 + x/100"}), HasSubstr("flat bed"));
  }

  TEST(Check, ANonlinearRunWarnsOncePerBoundary)
  {
    const Settings settings = channel(100, 41) + formula("Boundary right/Data", "0", "0.02*t; 0") +
                              Settings{"End time=10", "Boundary right/Type=mass flux"};
    const std::string warnings = run("", settings).errors;
    EXPECT_THAT(warnings,
                AllOf(HasSubstr("`right` at (100, "), HasSubstr("At t = 0."), HasSubstr("outflow")));
    EXPECT_EQ(std::count(warnings.begin(), warnings.end(), '\n'), 1);
    EXPECT_EQ(run("", settings + Settings{"Boundary right/Data/Velocity=-0.02*t; 0"}).errors, "");
    EXPECT_THAT(run("", channel(100, 41) + formula("Exact solution", "0", "6; 0")).errors,
                HasSubstr("supercritical"));
  }

  TEST(Spectrum, HasNoGrowingModeWhenWellPosed)
  {
    for (const char *mesh : {"rectangle", "panel", "seashell"})
      for (const Settings &condition :
           {Settings{}, Settings{"Boundary default/Penalty=published"},
            Settings{"Boundary default/Type=elevation"},
            Settings{"Boundary default/Type=general", "Boundary default/Reflection=-0.4"},
            Settings{"Equations/Background velocity=0; 0", "Boundary default/Type=wall",
                     "Boundary top/Type=bernoulli", "Boundary left/Type=mass flux"}})
        EXPECT_LT(spectrum_of(current + condition + Settings{concat("Mesh/Type=", mesh), "Mesh/Nodes=11"})
                    .growth_rate,
                  1e-12)
          << mesh << ' ' << join(condition, " ");
    EXPECT_LT(spectrum_of(current + Settings{"Mesh/Type=generator", "Mesh/Name=hyper_ball",
                                             "Mesh/Arguments=0, 0 : 50 : false", "Mesh/Nodes=8"})
                .growth_rate,
              1e-12);
  }

  TEST(Spectrum, ShowsGrowthForMassFluxAndBernoulliAtOutflow)
  {
    for (const auto &[type, rate] : {std::pair{"mass flux", 0.163}, {"bernoulli", 0.029}})
    {
      const Settings settings =
        current + Settings{concat("Boundary left, bottom/Type=", type), "Mesh/Nodes=15"};
      const double dense =
        report(concat("growth rate with ", type, " at outflow"), spectrum_of(settings).growth_rate);
      EXPECT_NEAR(dense, rate, 5e-4);
      EXPECT_NEAR(spectrum_of(settings, 0).growth_rate, dense, 1e-3 * dense);
    }
  }

  TEST(Spectrum, OfAPeriodicMeshIsTheDispersionRelation)
  {
    const Outcome outcome = run("",
                                basin() + Settings{"Mesh/Nodes=9", "Mesh/Periodic=x, y",
                                                   "Equations/Coriolis=0.3", "Discretization/Order=2"},
                                {"spectrum"});
    Columns table = outcome.csv("spectrum.csv");
    EXPECT_EQ(table["real"].size(), 3U * 64);
    EXPECT_LT(largest_magnitude(table["real"]), 1e-14);
    EXPECT_NEAR(largest_magnitude(table["imaginary"]), std::sqrt(0.09 + 2 * 2 * 9.81 / (12.5 * 12.5)), 1e-13);
    EXPECT_THAT(read_file(outcome.path("spectrum.svg")), HasSubstr("stability region"));
  }

  TEST(Spectrum, TheDefaultStepsAreSafe)
  {
    const Settings shear = {"Mesh/Type=mapping", "Mesh/Map=q + 3*r; r"};
    for (const auto &[mesh, limits] :
         {std::pair{Settings{"Boundary default/Type=wall", "Discretization/Dissipation=0.2"},
                    std::array{1.87, 1.37, 1.25, 1.02}},
          {shear + Settings{"Boundary default/Type=elevation"}, {2.04, 1.48, 1.35, 1.08}},
          {shear, {2.68, 1.99, 1.92, 1.09}}})
      for (const int order : {2, 4, 6, 8})
      {
        const Settings settings =
          basin() + mesh +
          Settings{concat("Discretization/Order=", order), concat("Mesh/Nodes=", std::max(12, 2 * order))};
        const double limit = report(concat("largest CFL at order ", order, ' ', join(mesh, " ")),
                                    spectrum_of(settings).largest_stable_cfl);
        EXPECT_NEAR(limit, limits.at(order / 2 - 1), 0.01);

        // The step that a run takes is safe, and not needlessly short.
        const Discrete model(settings);

        const double taken = model.level.longest_step() / model.level.unit_step();
        EXPECT_LT(1.25 * taken, limit);
        EXPECT_GT(2.3 * taken, limit);
      }
  }

  TEST(Spectrum, TheDefaultStepsOfTheSspMethodAreSafe)
  {
    for (const int order : {2, 4, 6, 8})
    {
      const Settings settings =
        basin() + Settings{"Boundary default/Type=wall", "Discretization/Dissipation=0.2",
                           "Discretization/Time method=ssp", concat("Discretization/Order=", order),
                           concat("Mesh/Nodes=", std::max(12, 2 * order))};
      const double limit =
        report(concat("largest CFL of ssp at order ", order), spectrum_of(settings).largest_stable_cfl);
      const Discrete model(settings);
      EXPECT_LT(1.25 * model.level.cfl(), limit);
      EXPECT_NEAR(limit, (std::array{1.80, 1.31, 1.20, 0.76}.at(order / 2 - 1)), 0.01);
    }
  }

  TEST(Spectrum, TheDefaultStepsAreSafeWhereFourBlocksMeetInAFastFlow)
  {
    const Settings blocks = basin() + Settings{"Mesh/Type=generator", "Mesh/Name=subdivided_hyper_cube",
                                               "Mesh/Arguments=2 : -50 : 50 : false", "End time=1500",
                                               "Initial state/Elevation=1e-6*sin(99*x)*sin(77*y)"};
    for (const int order : {2, 4, 6, 8})
      for (const char *velocity : {"0; 0", "1.5; -1.5", "2.8; 2.8"})
        for (const Settings &model :
             {formula("Exact solution", "0", velocity) +
                Settings{concat("Initial state/Velocity=", velocity)},
              formula("Exact solution", "0") +
                Settings{"Equations/Model=linear", concat("Equations/Background velocity=", velocity)}})
          EXPECT_LT(
            run("", blocks + model + Settings{concat("Discretization/Order=", order), "Mesh/Nodes=16"})
              .summary("error.l2"),
            1e-6)
            << order << ": " << velocity;
  }

  TEST(Bench, ReportsEveryCaseBesideTheStream)
  {
    const Outcome outcome = command({"bench", "--quick", "--threads", "1"});
    ASSERT_EQ(outcome.status, 0) << outcome.errors;
    EXPECT_THAT(outcome.out, AllOf(HasSubstr("stream"), HasSubstr("order 8"), HasSubstr("Manning"),
                                   HasSubstr("blocks of 33"), HasSubstr("hump"), Not(HasSubstr("nan"))));
    for (const char *kind : {"tsunami", "tide", "surge", "flood", "nested run"})
      EXPECT_THAT(outcome.out, HasSubstr(concat("whole ", kind)));
  }

  TEST(Bench, NamesTheInstructionSetThatItTimed)
  {
    const Outcome outcome =
      command({"bench", "--quick", "--only", "order 2", "--set", "Discretization/Instruction set=baseline"});
    ASSERT_EQ(outcome.status, 0) << outcome.errors;
    EXPECT_THAT(outcome.out, HasSubstr("with baseline"));
  }

  TEST(Bench, TimesAnyCaseBesideTheFirstRowAndLeavesNoOutput)
  {
    const Scratch scratch;
    // The first row could not take these overrides.
    const Outcome outcome =
      command({"bench", source_file("prm/tidal_flats.prm"), "--quick", "--threads", "1", "--set",
               "Forcing friction/Coefficient=0.02", "--set", "Output directory=" + scratch / "out"});
    ASSERT_EQ(outcome.status, 0) << outcome.errors;
    EXPECT_FALSE(std::filesystem::exists(scratch / "out"));

    const auto numbers_after = [&](const std::string &name)
    {
      std::istringstream line(outcome.out.substr(outcome.out.find(name) + name.size()));
      return std::vector<double>(std::istream_iterator<double>(line), {});
    };
    const std::vector<double> first = numbers_after("256^2, order 4"), own = numbers_after("tidal_flats.prm");
    EXPECT_EQ(first.at(3), 1);
    // Speeds are rounded to whole numbers, and the cost to hundredths.
    EXPECT_NEAR(own.at(0) * own.at(2), first.at(0), 0.51 * (1 + own.at(2)) + 0.006 * own.at(0));
  }

  TEST(Bench, SaysWhenTheReliefIsMissing)
  {
    const Outcome outcome =
      command({"bench", "--quick", "--only", "tide", "--set", "Bathymetry/File=nowhere/etopo5.cdf"});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.errors, AllOf(HasSubstr("relief is missing"), HasSubstr("ferret-datasets")));
  }

  TEST(Bench, RefusesAFilterThatPicksNothing)
  {
    const Outcome outcome = command({"bench", "--quick", "--only", "order 5"});
    EXPECT_NE(outcome.status, 0);
    EXPECT_THAT(outcome.errors, AllOf(HasSubstr("--only"), HasSubstr("order 5")));
  }
}
