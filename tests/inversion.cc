// The slip from the gauges' records.

#include <rswe/inversion/normal_equations.h>

#include <numeric>

#include "support/flood.h"
#include "support/process.h"

namespace rswe::test
{
  namespace
  {
    const std::string example = "prm/inversion.prm";
    const std::vector<std::string> example_gauges = {"north", "east", "south", "shelf"};

    /// The example on a coarse mesh, with the records in a @p file.
    Settings coarse_with_records(const std::string &file)
    {
      Settings settings = {"Mesh/Nodes=41"};
      for (const std::string &gauge : example_gauges)
        settings.push_back(concat("Output/Record ", gauge, "/File=", file));
      return settings;
    }

    double error_of_slip(const Outcome &outcome)
    {
      const std::string text = read_file(source_file("prm/parts/inversion_slip.csv"));
      const Scratch scratch;
      const std::vector<double> truth = read_csv(scratch.write("slip.csv", text.substr(text.find('\n') + 1)))
                                          .at("slip"),
                                found = outcome.csv("slip.csv").at("slip");
      double error = 0;
      for (std::size_t n = 0; n < truth.size(); ++n)
        error += std::pow(found.at(n) - truth[n], 2);
      return std::sqrt(error / std::inner_product(truth.begin(), truth.end(), truth.begin(), 0.));
    }
  }

  /// The conditions of Karush, Kuhn and Tucker say that a point is the best, also with too few or dependent
  /// rows.
  TEST(Inversion, FindsTheBestSolutionThatIsNotNegative)
  {
    std::mt19937 random(1);
    for (int trial = 0; trial < 200; ++trial)
    {
      const std::size_t size = 1 + random() % 40, n_rows = 1 + random() % 60;
      std::vector<double> rows(n_rows * size), values(n_rows), guess(size);
      for (std::size_t n = 0; n < rows.size(); ++n)
        rows[n] = trial % 3 == 0 && n % size > 0 ? rows[n - 1] + uniform(random, -0.01, 0.01)
                                                 : uniform(random, -1, 1);
      for (double &value : values)
        value = uniform(random, -1, 1);
      for (double &value : guess)
        value = trial % 2 * std::max(uniform(random, -1, 1), 0.);
      inversion::NormalEquations equations(size);
      equations.add_rows(rows, values);
      const std::vector<double> x = equations.solve_non_negative(guess);

      std::vector<double> gradient(size);
      for (std::size_t r = 0; r < n_rows; ++r)
        for (std::size_t c = 0; c < size; ++c)
          gradient[c] +=
            rows[r * size + c] * std::inner_product(x.begin(), x.end(), &rows[r * size], -values[r]);
      for (std::size_t c = 0; c < size; ++c)
      {
        EXPECT_GE(x[c], 0);
        EXPECT_LT(x[c] > 0 ? std::abs(gradient[c]) : -gradient[c], 1e-7) << trial;
      }
    }
  }

  CASE_TEST(Inversion, RecoversTheSlipOfTheExample, "prm/inversion.prm")
  {
    const Outcome outcome = run(example, {}, {"invert"});
    EXPECT_NEAR(report("error of the slip", error_of_slip(outcome)), 0.21, 0.01);
    EXPECT_NEAR(report("moment", outcome.summary("moment")), 1.511e21, 0.01 * 1.511e21);
    EXPECT_NEAR(outcome.summary("magnitude"), 2. / 3 * (std::log10(outcome.summary("moment")) - 9.1), 1e-12);
    EXPECT_NEAR(outcome.summary("resolved_parameters"), 20, 1);
    EXPECT_EQ(outcome.errors, "");
    EXPECT_THAT(read_file(outcome.path("report.html")),
                AllOf(HasSubstr("slip (m)"), HasSubstr("predicted without it")));

    // The table runs as it is, and gives the misfits of the fit.
    const Outcome forward =
      run(example, {"Initial state/File=" + outcome.path("slip.csv"), "Output/Fields=elevation"});
    EXPECT_EQ(forward.errors, "");
    for (const std::string &gauge : example_gauges)
    {
      EXPECT_NEAR(outcome.summary("records." + gauge + ".misfit"),
                  forward.summary("records." + gauge + ".misfit"), 1e-10);
      EXPECT_GT(outcome.summary("records." + gauge + ".skill"), 0.65);
    }
  }

  TEST(Inversion, SmoothsAsMuchAsTheNoiseAsksFor)
  {
    const Outcome responses = run(example, {"Mesh/Nodes=41"}, {"respond"});
    const Settings settings = coarse_with_records(responses.path("scenarios/inversion_slip.csv"));
    const auto invert_with_noise = [&](const double noise, const Settings &more = {})
    {
      const Settings noisy = {"Mesh/Nodes=41", concat("Inversion/Noise=", noise)};
      EXPECT_EQ(command(Settings{"scenario"} + arguments_for(example, noisy, *responses.scratch) +
                        Settings{source_file("prm/parts/inversion_slip.csv")})
                  .status,
                0);
      const Outcome outcome = run(example, settings + more, {"invert"}, responses.scratch);
      EXPECT_THAT(outcome.out, HasSubstr("The responses are those in"));
      return std::array{error_of_slip(outcome), outcome.summary("smoothing"),
                        outcome.summary("records.east.misfit")};
    };
    const auto exact = invert_with_noise(0), noisy = invert_with_noise(0.02),
               rough = invert_with_noise(0.02, {"Inversion/Smoothing=0"});
    EXPECT_LT(exact[0], 1e-4);
    EXPECT_GT(noisy[1], 100 * exact[1]);
    EXPECT_LT(noisy[0], 0.7 * rough[0]);
    EXPECT_NEAR(noisy[2], 0.02, 0.003);
  }

  /// A record that is turned over cannot be predicted, and must not change what the others predict for it.
  TEST(Inversion, GivesARecordThatIsLeftOutNoSay)
  {
    const Scratch scratch;
    const Settings coarse = {"Mesh/Nodes=41"};
    const Outcome usual = run(example, coarse, {"invert"});
    const Columns fit = usual.csv("fit.csv");
    const std::size_t count = fit.at("time").size() / example_gauges.size();
    std::string table = "time,north.elevation\n";
    for (std::size_t n = 0; n < count; ++n)
      table += concat(fit.at("time")[n], ',', -fit.at("record")[n], '\n');

    const Outcome turned =
      run(example, coarse + Settings{"Output/Record north/File=" + scratch.write("north.csv", table)},
          {"invert"});
    const std::vector<double> predicted = turned.csv("fit.csv").at("left_out");
    EXPECT_TRUE(std::equal(predicted.data(), predicted.data() + count, fit.at("left_out").data()));
    EXPECT_LT(turned.summary("records.north.skill"), -1);
    EXPECT_THAT(turned.errors, HasSubstr("worse than a calm sea"));
  }

  /// Slips with the rakes 45 and 135 make a thrust that is shorter than their sum.
  TEST(Inversion, AddsTheSlipsOfTwoRakesAsVectors)
  {
    const Scratch scratch;
    const std::string plane = "200e3,0,10e3,240e3,120e3,180,15,",
                      headings = "x,y,depth,length,width,strike,dip,rake,slip\n";
    const std::string faults = scratch.write("two.csv", concat(headings, plane, "45,3\n", plane, "135,4\n"));
    Settings settings = {"Mesh/Nodes=41", "Inversion/Faults=" + faults, "Inversion/Noise=0",
                         "Inversion/Smoothing=0"};
    for (const char *entry : {"Subfaults", "Position", "Depth", "Length", "Width", "Strike", "Dip", "Rake"})
      settings.push_back(concat("Inversion/", entry, '='));
    const Outcome forward = run(example, settings + Settings{"Initial state/File=" + faults});
    const Outcome outcome =
      run(example, settings + coarse_with_records(forward.path("gauges.csv")), {"invert"});
    EXPECT_NEAR(outcome.summary("moment") / (4e10 * 240e3 * 120e3), 5, 1e-6);
  }

  TEST(Inversion, WarnsOfRowsThatAreSparserThanTheRecords)
  {
    EXPECT_THAT(run(example, {"Mesh/Nodes=41", "Output/Gauge interval=600"}, {"invert"}).errors,
                HasSubstr("between the rows"));
  }

  TEST(Inversion, FindsNoSlipAndNoSkillInACalmSea)
  {
    const Scratch scratch;
    const std::string calm =
      scratch.write("calm.csv", "time,north.elevation,east.elevation,south.elevation,shelf.elevation\n0,0,0,"
                                "0,0\n900,0,0,0,0\n1800,0,0,0,0\n");
    const Outcome outcome = run(example, coarse_with_records(calm), {"invert"});
    EXPECT_EQ(outcome.summary("moment"), 0);
    EXPECT_THAT(outcome.out, AllOf(HasSubstr("No slip, moment 0"), testing::Not(HasSubstr(": skill"))));
  }

  TEST(Inversion, IsTheSameOnRanks)
  {
    const Settings settings = {"Mesh/Nodes=41", "Discretization/Patch size=16"};
    const Outcome alone = run(example, settings, {"invert"});
    const Outcome spread =
      Process(2, settings, {"invert"}, std::make_shared<Scratch>(), {}, example).finish();
    ASSERT_EQ(spread.status, 0) << spread.errors;
    EXPECT_LT(largest_difference(spread.csv("slip.csv").at("slip"), alone.csv("slip.csv").at("slip")), 1e-8);
  }

  TEST(Inversion, RefusesWhatItCannotFit)
  {
    const Settings coarse = {"Mesh/Nodes=41"};
    const Outcome first = run(example, coarse, {"invert"});
    const std::string slip = read_file(first.path("slip.csv"));
    Settings from_own_result = {"Inversion/Faults=" + first.path("slip.csv")};
    for (const char *entry : {"Subfaults", "Position", "Depth", "Length", "Width", "Strike", "Dip", "Rake"})
      from_own_result.push_back(concat("Inversion/", entry, '='));

    for (const auto &[settings, cause] : std::vector<std::pair<Settings, const char *>>{
           {{"Inversion/Subfaults=50, 50"}, "at most 2000"},
           {{"Output/Record east/Misfit window=1001, 1002"}, "no value to fit"},
           {{"Bathymetry/Depth=4000"}, "another case"},
           {from_own_result, "write over it"}})
    {
      const Outcome outcome = attempt(example, coarse + settings, {"invert"}, first.scratch);
      EXPECT_EQ(outcome.status, 2) << cause;
      EXPECT_THAT(outcome.errors, HasSubstr(cause));
    }
    EXPECT_EQ(read_file(first.path("slip.csv")), slip);
  }

  CASE_TEST(PublishedInversion, FindsTohokuFromThreeBuoys, "doc/cookbooks/tohoku.prm")
  {
    REQUIRE_PUBLISHED_DATA();
    const Scratch scratch;
    const std::string file = cookbook(scratch, "tohoku", "cases/tohoku2011");
    const Outcome inverted = run(file, {"Output/Report=false"}, {"invert", "--threads", "2"}),
                  of_ucsb = run(file, {"Output/Report=false"}, {"--threads", "2"});
    EXPECT_NEAR(report("magnitude", inverted.summary("magnitude")), 8.97, 0.005);
    for (const auto &[buoy, skill, misfit] :
         {std::tuple{"21418", 0.69, 0.083}, {"21401", 0.88, 0.036}, {"21413", 0.55, 0.055}})
    {
      const std::string record = concat("records.", buoy, '.');
      EXPECT_NEAR(report("skill", inverted.summary(record + "skill")), skill, 0.01);
      EXPECT_NEAR(report("misfit", inverted.summary(record + "misfit")), misfit, 0.001);
      EXPECT_LT(inverted.summary(record + "misfit"),
                0.2 * report("UCSB", of_ucsb.summary(record + "misfit")));
    }
    EXPECT_EQ(inverted.csv("slip.csv").at("reference_of_position").front(), 0.5);
  }
}
