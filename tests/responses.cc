// The responses of gauges from adjoint runs, their file, and scenarios.

#include <rswe/formats/netcdf/netcdf_file.h>
#include <rswe/kernel/instruction_set.h>

#include "support/model.h"
#include "support/process.h"

namespace rswe::test
{
  namespace
  {
    /// Two subfaults in a sea of about the unit square's size, which the waves cross.
    Settings small_sea()
    {
      return {"End time=0.4",
              "Equations/Model=linear",
              "Equations/Coriolis=3 + 2*x",
              "Bathymetry/Type=function",
              "Bathymetry/Depth=2",
              "Boundary default/Type=riemann",
              "Inversion/Position=0.4, 0.5",
              "Inversion/Depth=0.1",
              "Inversion/Length=0.4",
              "Inversion/Width=0.2",
              "Inversion/Strike=20",
              "Inversion/Dip=30",
              "Inversion/Rake=70",
              "Inversion/Subfaults=2, 1",
              "Output/Gauges=a: 0.62, 0.31; b: 0.33, 0.64",
              "Output/Interval=0",
              "Output/Move gauges to water=true",
              "Output/Report=false",
              "Mesh/Type=mapping",
              "Mesh/Map=q; r",
              "Mesh/Nodes=21"};
    }

    /// The table of the subfaults that `respond` has written, with other @p slips.
    std::string with_slips(const Outcome &responses, const std::vector<double> &slips)
    {
      const std::string text = read_file(responses.path("sources.csv"));
      const std::vector<std::string_view> lines = words(text, "\n");
      std::string table = concat(lines.front(), '\n');
      for (std::size_t n = 0; n < slips.size(); ++n)
      {
        std::vector<std::string> fields = split(lines.at(n + 1), ',');
        fields.at(8) = to_exact_string(slips[n]);
        table += join(fields, ",") + '\n';
      }
      return responses.scratch->write("slips.csv", table);
    }

    Outcome forward_run(const Settings &settings, const std::string &table)
    {
      return run("", settings + Settings{"Initial state/Type=okada", "Initial state/File=" + table});
    }

    /// The largest difference of the responses from a forward run, over the largest elevation of that.
    double error_of_responses(const Settings &settings, const Settings &of_forward_run = {})
    {
      const Outcome responses = run("", settings, {"respond"});
      const Outcome forward = forward_run(settings + of_forward_run, with_slips(responses, {1, -0.6}));
      double worst = 0;
      for (const std::string gauge : {"a", "b"})
      {
        const Columns found = responses.csv("responses/" + gauge + ".csv");
        EXPECT_EQ(found.at("time"), forward.gauge("time"));
        std::vector<double> sum = found.at("subfault_1");
        for (std::size_t n = 0; n < sum.size(); ++n)
          sum[n] -= 0.6 * found.at("subfault_2")[n];
        const std::vector<double> expected = forward.gauge(gauge + ".elevation");
        worst = std::max(worst, largest_difference(sum, expected) / largest_magnitude(expected));
      }
      return worst;
    }

    Outcome scenario(const Settings &settings, const Outcome &responses, const std::string &table,
                     const std::string &file = "")
    {
      Outcome outcome =
        command(Settings{"scenario"} + arguments_for(file, settings, *responses.scratch) + Settings{table});
      outcome.scratch = responses.scratch;
      return outcome;
    }
  }

  TEST(Responses, EqualForwardRunsAtEveryOrder)
  {
    std::mt19937 random(1);
    const Settings disc = {"Mesh/Type=generator", "Mesh/Name=hyper_ball",
                           "Mesh/Arguments=0.3, 0.3 : 0.8 : false"};
    const std::vector<Settings> conditions = {
      {"Boundary default/Type=riemann"},
      {"Boundary default/Type=wall", "Discretization/Interfaces=conservative"},
      {"Boundary default/Type=elevation", "Output/Gauge interval=0.03"},
      {"Boundary default/Type=mass flux", "Discretization/Time method=ssp"},
      {"Boundary default/Type=bernoulli", "Output/Statistics interval=0.07"},
      {"Boundary default/Type=general", "Boundary default/Alpha=0.7", "Boundary default/Beta=2"}};
    double worst = 0;
    std::size_t next = 0;
    const std::vector<std::string> sets = kernel::instruction_sets();
    for (const int order : {2, 4, 6, 8})
      for (const Settings &mesh : {random_mesh(random, 29, 33), disc, disc})
      {
        const Settings settings = small_sea() + mesh + random_bed(random, next % 3 != 1) +
                                  conditions[next % conditions.size()] +
                                  Settings{concat("Discretization/Order=", order),
                                           "Discretization/Dissipation=0.3", "Discretization/Patch size=16",
                                           "Discretization/Instruction set=" + sets[next % sets.size()]};
        ++next;
        const double error = error_of_responses(settings);
        EXPECT_LT(error, 1e-13) << join(settings, " | ");
        worst = std::max(worst, error);
      }
    report("largest error of the responses", worst);
  }

  TEST(Responses, EqualForwardRunsWithDampingAndSnapshots)
  {
    std::mt19937 random(2);
    const Settings damped = {"Forcing drag/Type=linear drag", "Forcing drag/Coefficient=2 + x",
                             "Forcing rim/Type=sponge",       "Forcing rim/Boundaries=left",
                             "Forcing rim/Width=0.3",         "Output/Interval="};
    EXPECT_LT(error_of_responses(small_sea() + damped + random_mesh(random, 25, 25)), 1e-10);
    EXPECT_LT(error_of_responses(small_sea() + damped + random_bed(random, true)), 1e-10);
    EXPECT_LT(error_of_responses(small_sea() + Settings{"Mesh/Periodic=x, y"}), 1e-10);
    EXPECT_LT(error_of_responses(small_sea() +
                                   Settings{"Bathymetry/Depth=2 + x", "Inversion/Horizontal motion=true",
                                            "Inversion/Slope distance=0.1", "Inversion/Poisson ratio=0.3"},
                                 {"Initial state/Horizontal motion=true", "Initial state/Slope distance=0.1",
                                  "Initial state/Poisson ratio=0.3"}),
              1e-10);

    const Settings skewed = small_sea() + damped + random_mesh(random, 25, 25) + random_bed(random, true);
    EXPECT_THAT(run("", skewed, {"respond"}).errors, HasSubstr("not quite its own adjoint"));
    EXPECT_NEAR(report("error with drag beside land on a skewed mesh", error_of_responses(skewed)), 0.006,
                0.0005);
  }

  TEST(Responses, EqualForwardRunsOnTheSphere)
  {
    const Settings globe = {"Mesh/Type=cubed sphere",
                            "Mesh/Nodes=17",
                            "Equations/Coriolis=earth",
                            "End time=30000",
                            "Bathymetry/Depth=2000 + 3000*sin(x*pi/60)*cos(y*pi/40)*cos(y*pi/180)",
                            "Bathymetry/Land depth=100",
                            "Inversion/Position=30, 5",
                            "Inversion/Depth=3e5",
                            "Inversion/Length=2e6",
                            "Inversion/Width=1e6",
                            "Output/Gauges=a: 44, 12; b: 20, -9"};
    EXPECT_LT(error_of_responses(small_sea() + globe), 1e-10);
  }

  TEST(Responses, AreThoseOfTheLinearPartOfACase)
  {
    const Settings whole = {"Equations/Model=nonlinear",
                            "Equations/Flooding=true",
                            "Forcing bed/Type=manning",
                            "Forcing bed/Coefficient=0.1",
                            "Forcing air/Type=pressure",
                            "Forcing air/Pressure=1e5 + 1e3*x",
                            "Boundary default/Data/Elevation=0.1*sin(t)",
                            "Tracer dye/Initial=x",
                            "Initial state/Type=okada",
                            "Initial state/File=not_yet_written.csv"};
    const Outcome outcome = run("", small_sea() + whole, {"respond"});
    for (const char *part : {"nonlinear terms", "flooding", "initial state", "data of the boundaries",
                             "tracers", "`bed`", "`air`"})
      EXPECT_THAT(outcome.out, HasSubstr(part));
    EXPECT_EQ(outcome.csv("responses/a.csv"), run("", small_sea(), {"respond"}).csv("responses/a.csv"));
  }

  TEST(Responses, HaveAWallWhereAShoreWouldFlood)
  {
    const Settings beach = small_sea() + Settings{"Bathymetry/Depth=2*(0.73 - x)"},
                   floods = {"Equations/Model=nonlinear", "Equations/Flooding=true", "Output/Fields=wet"};
    const Columns walled =
      run("", beach + Settings{"Bathymetry/Land depth=0"}, {"respond"}).csv("responses/a.csv");
    for (const Settings &more :
         {Settings{},
          Settings{"Bathymetry/Land depth=-0.1", "Bathymetry/Sea at=0.2, 0.2", "Forcing brook/Type=river",
                   "Forcing brook/Position=1, 0.5", "Forcing brook/Discharge=1"}})
      EXPECT_EQ(run("", beach + floods + more, {"respond"}).csv("responses/a.csv"), walled);
  }

  TEST(Responses, RefuseWhatHasNoAdjoint)
  {
    const std::vector<std::pair<Settings, const char *>> cases = {
      {{"Equations/Model=thermal"}, "thermal"},
      {{"Equations/Background velocity=0.1; 0"}, "at rest"},
      {{"Boundary default/Penalty=published"}, "published"},
      {{"Grid fine/Region=0.2, 0.2; 0.6, 0.6"}, "nested grids"},
      {{"Output/Gauges="}, "no gauge"},
      {{"Inversion/Subfaults="}, "no subfaults"},
      {{"Inversion/Subfaults=1000, 1000"}, "100000"},
      {{"Inversion/Dip=95"}, "dip"},
      {{"Inversion/Rigidity=40"}, "GPa"},
      {{"Inversion/Smothing=1"}, "Smoothing"},
      {{"Inversion/Subfaults=300, 300", "Output/Gauge interval=1e-5"}, "limit"}};
    for (const auto &[settings, cause] : cases)
    {
      const Outcome outcome = attempt("", small_sea() + settings, {"respond"});
      EXPECT_EQ(outcome.status, 2) << cause;
      EXPECT_THAT(outcome.errors, HasSubstr(cause));
    }
    EXPECT_THAT(refusal(small_sea() + Settings{"Inversion/Dip=95"}), HasSubstr("dip"));
  }

  TEST(Responses, AreTheSameOnThreadsAndRanks)
  {
    std::mt19937 random(3);
    const Settings settings = small_sea() + random_mesh(random, 41, 41) + random_bed(random, true) +
                              Settings{"Inversion/Sensitivity maps=true", "Output/Report=true"};
    const Outcome alone = run("", settings, {"respond"});
    const std::vector<double> expected = alone.csv("responses/b.csv").at("subfault_2");
    const Settings cut = settings + Settings{"Discretization/Patch size=16"};
    for (const Outcome &other : {run("", cut, {"respond", "--threads", "2"}),
                                 Process(3, cut, {"respond"}, std::make_shared<Scratch>()).finish()})
    {
      ASSERT_EQ(other.status, 0) << other.errors;
      EXPECT_LT(largest_difference(other.csv("responses/b.csv").at("subfault_2"), expected),
                1e-13 * largest_magnitude(expected));
      EXPECT_TRUE(read_file(other.path("sensitivity/a.nc")) == read_file(alone.path("sensitivity/a.nc")));
      EXPECT_EQ(
        scenario(settings, other, other.scratch->write("two.csv", "subfault,slip\n1,1\n2,2\n")).status, 0);
    }
  }

  /// The node's cell holds 1 / 400 of a square metre.
  TEST(Responses, MapTheHighestWaveFromAnUpliftOfOneNode)
  {
    const Settings settings =
      small_sea() + Settings{"Inversion/Sensitivity maps=true", "Inversion/Sensitivity time=0"};
    const Outcome responses = run("", settings, {"respond"});
    const Outcome forward =
      run("", settings + formula("Initial state", "abs(x - 0.3) + abs(y - 0.7) < 0.01"));
    const formats::NetcdfFile map(responses.path("sensitivity/a.nc"), {});
    const std::vector<double> series = forward.gauge("a.elevation");
    const auto highest = std::max_element(
      series.begin(), series.end(), [](const double a, const double b) { return std::abs(a) < std::abs(b); });
    EXPECT_NEAR(map.read(*map.find("sensitivity"), {14, 6}, {1, 1}).front() / 400 / 1e9, std::abs(*highest),
                1e-6 * std::abs(*highest));
    EXPECT_NEAR(map.read(*map.find("delay"), {14, 6}, {1, 1}).front(),
                forward.gauge("time")[highest - series.begin()], 1e-7);
  }

  TEST(Responses, APlaneLiftsAsItsPiecesDo)
  {
    const Settings earth = {"Mesh/Type=longitude latitude",
                            "Mesh/Lower corner=135, 30",
                            "Mesh/Upper corner=150, 45",
                            "Mesh/Nodes=21",
                            "Bathymetry/Depth=4000",
                            "Boundary default/Type=wall",
                            "End time=1",
                            "Output/Gauges=a: 146, 38"};
    Settings whole = {"Initial state/Type=okada", "Initial state/Slip=1"}, cut = {"Inversion/Subfaults=6, 3"};
    for (const char *entry : {"Position=143, 38", "Position is=centroid", "Depth=30e3", "Length=400e3",
                              "Width=150e3", "Strike=195", "Dip=14", "Rake=85"})
    {
      whole.push_back(concat("Initial state/", entry));
      cut.push_back(concat("Inversion/", entry));
    }
    const Outcome responses = run("", earth + cut, {"respond"});
    const Plugins plane(earth + whole),
      pieces(earth +
             Settings{"Initial state/Type=okada", "Initial state/File=" + responses.path("sources.csv")});
    Box({{0, 0}, {20, 20}})
      .for_each(
        [&](const int i, const int j)
        {
          const Vec2 place = {140 + 0.3 * i, 35 + 0.3 * j};
          EXPECT_NEAR(pieces.initial(place).elevation, plane.initial(place).elevation, 1e-3);
        });
  }

  TEST(Scenario, GivesAForwardRunsSeriesFromAnyTableOfSlips)
  {
    const Outcome responses = run("", small_sea(), {"respond"});
    const std::string faults = with_slips(responses, {0.5, 2}), text = read_file(faults);
    const std::vector<std::string_view> lines = words(text, "\n");
    const std::vector<double> expected = forward_run(small_sea(), faults).gauge("b.elevation");
    for (const std::string &table : {text, concat(lines[0], '\n', lines[2], '\n', lines[1], '\n'),
                                     std::string("subfault,slip (cm)\n2,200\n1,50\n")})
    {
      const Outcome outcome = scenario(small_sea(), responses, responses.scratch->write("slips.csv", table));
      ASSERT_EQ(outcome.status, 0) << outcome.errors;
      EXPECT_LT(largest_difference(outcome.csv("scenarios/slips.csv").at("b.elevation"), expected),
                1e-10 * largest_magnitude(expected));
    }

    for (const auto &[table, cause] :
         {std::pair<std::string, const char *>{"subfault,slip\n3,1\n", "no subfault"},
          {"subfault,slip\n1,1\n1,2\n", "already"},
          {"subfault,slip\n1,1\n2,NaN\n", "missing"},
          {concat(lines[0], "\n0.5,0.5,0.1,0.2,0.2,20,30,70,1,0,0\n"), "none of the subfaults"}})
      EXPECT_THAT(scenario(small_sea(), responses, responses.scratch->write("slips.csv", table)).errors,
                  HasSubstr(cause));
  }

  /// The entries that say how to read the subfaults must not shift or scale the table that is written.
  TEST(Scenario, ReadsTheWrittenSubfaultsHoweverTheyWereGiven)
  {
    const Scratch scratch;
    Settings in_kilometers = {
      "Inversion/Length unit=km",
      "Inversion/Faults=" +
        scratch.write("no_slips.csv",
                      "x,y,depth,length,width,strike,dip,rake\n0.4,0.5,1e-4,4e-4,2e-4,20,30,70\n")};
    for (const char *entry : {"Subfaults", "Position", "Depth", "Length", "Width", "Strike", "Dip", "Rake"})
      in_kilometers.push_back(concat("Inversion/", entry, '='));
    for (const Settings &given : {in_kilometers, Settings{"Inversion/Position is=centroid"}})
    {
      const Outcome responses = run("", small_sea() + given, {"respond"});
      const std::string table = responses.path("sources.csv");
      const Outcome outcome = scenario(small_sea() + given, responses, table);
      ASSERT_EQ(outcome.status, 0) << outcome.errors;
      const std::vector<double> expected =
        forward_run(small_sea() + Settings{"Initial state/Position is=centroid"}, table).gauge("b.elevation");
      EXPECT_LT(largest_difference(outcome.csv("scenarios/sources.csv").at("b.elevation"), expected),
                1e-10 * largest_magnitude(expected));
    }
  }

  TEST(Scenario, RefusesTheResponsesOfAnotherCase)
  {
    const Outcome responses = run("", small_sea(), {"respond"});
    const std::string table = responses.scratch->write("slips.csv", "subfault,slip\n1,1\n2,2\n");
    for (const char *change :
         {"Bathymetry/Depth=2 + 1e-3*(abs(x - 0.5) + abs(y - 0.5) < 0.01)", "Mesh/Nodes=22",
          "Mesh/Map=q + 0.01; r", "Equations/Coriolis=-3 - 2*x", "Equations/Gravity=9.8",
          "Discretization/Order=6", "Discretization/Dissipation=0.01", "Boundary top/Type=wall",
          "Inversion/Rake=71", "Inversion/Subfaults=1, 2", "Inversion/Poisson ratio=0.3", "Start time=0.1",
          "End time=0.5", "Output/Gauge interval=1e-3", "Output/Gauges=a: 0.62, 0.32"})
    {
      const Outcome outcome = scenario(small_sea() + Settings{change}, responses, table);
      EXPECT_EQ(outcome.status, 2) << change;
      EXPECT_THAT(outcome.errors, AllOf(HasSubstr("responses.nc"), HasSubstr("rswe respond"))) << change;
    }
    for (const char *change : {"Bathymetry/Depth=1 + 1", "Discretization/Patch size=16", "End time=0.3",
                               "Output/Gauges=c: 0.33, 0.64", "Inversion/Smoothing=1"})
      EXPECT_EQ(scenario(small_sea() + Settings{change}, responses, table).status, 0) << change;

    // A forward run clears the folder of what runs have written, and must leave the responses.
    run("", small_sea(), {}, responses.scratch);
    std::string bytes = read_file(responses.path("responses.nc"));
    bytes.at(bytes.size() - 3) ^= 1;
    responses.scratch->write("out/responses.nc", bytes);
    EXPECT_THAT(scenario(small_sea(), responses, table).errors, HasSubstr("damaged"));
    responses.scratch->write("out/responses.nc", bytes.substr(0, bytes.size() / 2));
    EXPECT_THAT(scenario(small_sea(), responses, table).errors,
                AllOf(HasSubstr("truncated"), HasSubstr("rswe respond")));
  }

  TEST(Scenario, OpensTheStoredResponsesOfEachFormat)
  {
    const std::string file = "tests/stored/responses_1/case.prm";
    const Outcome fresh = run(file, {}, {"respond"}), stored = {0, "", "", std::make_shared<Scratch>()};
    std::filesystem::copy(source_file("tests/stored/responses_1/output"), *stored.scratch / "out");
    const Outcome outcome =
      scenario({}, stored, stored.scratch->write("slips.csv", "subfault,slip\n2,1\n"), file);
    ASSERT_EQ(outcome.status, 0) << outcome.errors;
    const std::vector<double> expected = fresh.csv("responses/b.csv").at("subfault_2");
    EXPECT_LT(largest_difference(outcome.csv("scenarios/slips.csv").at("b.elevation"), expected),
              1e-9 * largest_magnitude(expected));
  }
}
