// The same bits on any number of ranks and threads, and after any interruption.

#include <csignal>
#include <random>
#include <thread>

#include "support/process.h"

namespace rswe::test
{
  namespace
  {
    /// Land, several blocks, open boundaries, dissipation, a ramp, and every kind of output.
    const Settings sea = {"End time=12",
                          "Equations/Coriolis=0.2",
                          "Mesh/Type=generator",
                          "Mesh/Name=hyper_ball",
                          "Mesh/Arguments=0, 0 : 50 : false",
                          "Mesh/Nodes=49",
                          "Discretization/Patch size=24",
                          "Bathymetry/Depth=3 + 2*sin(x/9) - 9*exp(-((x - 35)^2 + y^2)/400)",
                          "Bathymetry/Land depth=1",
                          "Initial state/Elevation=0.1*exp(-(x^2 + y^2)/50)",
                          "Boundary default/Type=riemann",
                          "Boundary default/Data/Type=tide",
                          "Boundary default/Data/Constituents=5: 0.05, 0",
                          "Boundary default/Data/Ramp=9",
                          "Forcing a/Type=manning",
                          "Forcing a/Coefficient=0.03",
                          "Output/Interval=3",
                          "Output/Gauges=a: 0, 0; b: -20, 20; c: 0, -50",
                          "Output/Tidal constituents=5",
                          "Output/Tidal analysis start=2",
                          "Output/Maxima=true",
                          "Output/Nest region=-10, -10, 10, 10",
                          "Output/Nest interval=1"};

    const Outcome &unbroken()
    {
      static const Outcome outcome = run("", sea);
      return outcome;
    }

    void expect_same_files(const Outcome &outcome, const std::vector<std::string> &names)
    {
      ASSERT_EQ(outcome.status, 0) << outcome.errors;
      for (const std::string &name : names)
        EXPECT_TRUE(read_file(outcome.path(name)) == read_file(unbroken().path(name))) << name;
    }

    void expect_unbroken(const Outcome &outcome)
    {
      expect_same_files(outcome, {"gauges.csv", "statistics.csv", "harmonics.csv", "maxima.vtu", "nest.nc",
                                  "solution/solution-000002.vtu", "solution/solution-000004.vtu"});
      const auto frames = [](const Outcome &of) {
        return read_file(of.path("solution.pvd")).substr(read_file(of.path("solution.pvd")).find("<VTKFile"));
      };
      EXPECT_EQ(frames(outcome), frames(unbroken()));
    }

    /// The fields and maxima just after the last checkpoint, as one rank writes them.
    std::string last_state(const Outcome &outcome)
    {
      run("", sea + Settings{"End time=12.001"}, {"--resume"}, outcome.scratch);
      return read_file(outcome.path("solution/solution-000005.vtu")) + read_file(outcome.path("maxima.vtu"));
    }

    const Settings checkpoints = {"Output/Checkpoint interval=1"};
  }

  TEST(Ranks, AndThreadsGiveTheSameBits)
  {
    expect_unbroken(run("", sea, {"--threads", "2"}));
    const std::string expected = last_state(run("", sea + checkpoints));
    for (const int ranks : {2, 3, 5})
    {
      const Outcome outcome = Process(ranks, sea + Settings{"Output/Checkpoint interval=12"},
                                      {"--threads", ranks == 2 ? "2" : "1"}, nullptr)
                                .finish();
      expect_same_files(outcome, {"gauges.csv", "harmonics.csv", "nest.nc"});
      for (const auto &[name, column] : unbroken().csv("statistics.csv"))
        EXPECT_LE(largest_difference(outcome.statistic(name), column),
                  1e-12 * (1 + largest_magnitude(column)))
          << name;
      EXPECT_TRUE(last_state(outcome) == expected) << ranks;
    }
  }

  TEST(Ranks, ResumeWhatOneRankBegan)
  {
    const Outcome half = run("", sea + checkpoints + Settings{"End time=6"});
    expect_same_files(Process(3, sea, {"--resume"}, half.scratch).finish(), {"gauges.csv", "nest.nc"});
  }

  TEST(Ranks, WithoutWaterTakePart)
  {
    const Settings tiny =
      basin() + Settings{"Initial state/Elevation=x/100", "Output/Interval=1", "Output/Maxima=true",
                         "Output/Gauges=a: 1, 1", "Output/Checkpoint interval=1"};
    const Outcome outcome = Process(3, tiny, {}, nullptr).finish();
    ASSERT_EQ(outcome.status, 0) << outcome.errors;
    EXPECT_EQ(outcome.gauge("a.u"), run("", tiny).gauge("a.u"));
  }

  TEST(Ranks, AllEndWithOneMessageWhenOneFails)
  {
    for (const auto &[failure, status] :
         {std::pair{Settings{"Forcing b/Type=function", "Forcing b/Mass=-20*exp(-((x + 40)^2 + y^2)/9)"}, 3},
          {Settings{"Forcing b/Type=function", "Forcing b/Mass=1e-9*sqrt(x + 52 - t)"}, 3},
          {Settings{"Initial state/Elevation=sqrt(x + 49)"}, 2}})
    {
      const Outcome outcome = Process(3, sea + failure, {}, nullptr).finish();
      EXPECT_EQ(outcome.status, status);
      EXPECT_THAT(outcome.errors, HasSubstr("Error: "));
      EXPECT_EQ(outcome.errors.find("Error: "), outcome.errors.rfind("Error: "));
    }
  }

  TEST(Restart, CheckpointsChangeNothingAndALaterEndCarriesOn)
  {
    expect_unbroken(run("", sea + Settings{"Output/Checkpoint interval=0.77"}));
    const Outcome half = run("", sea + checkpoints + Settings{"End time=6"});
    const std::string early = read_file(half.path("checkpoint.h5"));
    expect_unbroken(run("", sea + checkpoints, {"--resume"}, half.scratch));

    // More has now been written than the early checkpoint knows of.
    half.scratch->write("out/checkpoint.h5", early);
    expect_unbroken(run("", sea, {"--resume"}, half.scratch));
  }

  TEST(Restart, RefusesAnotherCaseAndADamagedCheckpoint)
  {
    const Outcome half = run("", sea + checkpoints + Settings{"End time=3"});
    const auto refusal_of = [&](const Settings &change)
    {
      const Outcome outcome = attempt("", sea + change, {"--resume"}, half.scratch);
      EXPECT_EQ(outcome.status, 2);
      return outcome.errors;
    };
    EXPECT_THAT(refusal_of({"Mesh/Arguments=0, 0 : 50.0001 : false"}), HasSubstr("another mesh"));
    EXPECT_THAT(refusal_of({"Bathymetry/Minimum depth=1.1"}), HasSubstr("another bathymetry"));
    EXPECT_THAT(refusal_of({"Forcing a/Coefficient=0.02"}), HasSubstr("Forcing a/Coefficient = 0.03"));
    EXPECT_THAT(refusal_of({"Output/Gauges=a: 0, 0"}), HasSubstr("same gauges"));
    EXPECT_THAT(refusal_of({"Output/Gauges=a: 1, 0; b: -20, 20; c: 0, -50"}), HasSubstr("other places"));
    EXPECT_THAT(refusal_of({"End time=2"}), HasSubstr("already at t = 3"));

    const std::string good = read_file(half.path("checkpoint.h5"));
    std::mt19937 random(1);
    for (int trial = 0; trial < 8; ++trial)
    {
      std::string bad = good;
      bad[random() % bad.size()] ^= 1;
      half.scratch->write("out/checkpoint.h5", trial % 4 == 0 ? good.substr(0, random() % good.size()) : bad);
      EXPECT_THAT(refusal_of({}), HasSubstr("damaged"));
    }
    EXPECT_THAT(attempt("", sea, {"--resume"}).errors, HasSubstr("no checkpoint"));
  }

  TEST(Restart, RefusesAddedPhysics)
  {
    const Settings open = basin() + checkpoints;
    for (const auto &[first, added, message] :
         {std::tuple{open, Settings{"Boundary left/Type=wall"}, "without the section `Boundary left`"},
          {open, Settings{"Boundary default/Data/Elevation=0.1"},
           "without the section `Boundary default/Data`"},
          {open, Settings{"Forcing/Type=manning", "Forcing/Coefficient=0.1"},
           "without the section `Forcing`"},
          {open, formula("Exact solution", "0.1"), "without the section `Exact solution`"},
          {open + formula("Exact solution", "0.1"), formula("Exact solution", "0.2"),
           "Exact solution/Elevation = 0.1"}})
    {
      const Outcome outcome =
        attempt("", first + added + Settings{"End time=2"}, {"--resume"}, run("", first).scratch);
      EXPECT_EQ(outcome.status, 2);
      EXPECT_THAT(outcome.errors, HasSubstr(message));
    }
  }

  TEST(Restart, NoticesChangedFiles)
  {
    const Scratch files;
    const auto resume_with = [&](const std::string &type, const std::string &first, const std::string &second)
    {
      const Settings settings = basin() + checkpoints + Settings{"Boundary default/Data/Type=" + type};
      const Outcome half =
        run("", settings + Settings{"Boundary default/Data/File=" + files.write("first", first)});
      return attempt(
        "", settings + Settings{"Boundary default/Data/File=" + files.write("moved", second), "End time=2"},
        {"--resume"}, half.scratch);
    };

    const std::string tide = "x,y,constituent,amplitude,phase\n0,0,M2,", record = "time,level\n0,0\n1,0.1\n";
    EXPECT_EQ(resume_with("tide", tide + "0.1,0\n", tide + "0.1,0\n").errors, "");
    const Outcome other_tide = resume_with("tide", tide + "0.1,0\n", tide + "0.2,0\n");
    EXPECT_EQ(other_tide.status, 2);
    EXPECT_THAT(other_tide.errors, HasSubstr("is not what the checkpoint's run read"));

    EXPECT_EQ(resume_with("series", record, record + "2,0\n").errors, "");
    const Outcome other_record = resume_with("series", record, "time,level\n0,0\n1,0.2\n2,0\n");
    EXPECT_EQ(other_record.status, 0);
    EXPECT_THAT(other_record.errors, HasSubstr("the file has changed"));
  }

  TEST(Restart, NeedsForcingOnlyFromTheCheckpointOn)
  {
    const Scratch files;
    const auto forecast = [&](const std::vector<int> &times)
    {
      std::string track = "time,x,y,pressure (hPa),radius (km)\n", hours, winds, calm;
      for (const int time : times)
      {
        track += concat(time, ',', 3000 + 10 * time, ",0,990,2\n");
        hours += concat(hours.empty() ? "" : ",", time);
        for (int node = 0; node < 4; ++node)
        {
          winds += concat(winds.empty() ? "" : ",", 5 + time);
          calm += calm.empty() ? "0" : ",0";
        }
      }
      const std::string name = concat(times.front(), '_', times.back());
      const std::string grid =
        files.write_netcdf(name + ".nc", concat("dimensions: time = ", times.size(), R"(; x = 2; y = 2;
        variables: double time(time); time:units = "seconds since 2020-01-01"; double x(x); double y(y);
        float u10(time, y, x); float v10(time, y, x); float zos(time, y, x); float ubar(time, y, x); float vbar(time, y, x);
        data: x = -99, 99; y = -99, 99; time = )",
                                                hours, "; u10 = ", winds, "; v10 = ", calm, "; zos = ", calm,
                                                "; ubar = ", calm, "; vbar = ", calm, ';'));
      return basin() + checkpoints +
             Settings{"Start date=2020-01-01",
                      concat("End time=", times.back()),
                      "Forcing a/Type=storm",
                      "Forcing a/Track=" + files.write(name + ".csv", track),
                      "Forcing b/Type=wind",
                      "Forcing b/File=" + grid,
                      "Forcing c/Type=sponge",
                      "Forcing c/Boundaries=left",
                      "Forcing c/Width=30",
                      "Boundary default/Data/Type=nest",
                      "Boundary default/Data/File=" + grid,
                      "Output/Gauges=a: 0, 0",
                      "Output/Gauge interval=1"};
    };
    const Outcome resumed = run("", forecast({10, 20}), {"--resume"}, run("", forecast({0, 10})).scratch);
    EXPECT_LT(largest_difference(resumed.gauge("a.u"), run("", forecast({0, 10, 20})).gauge("a.u")), 1e-13);
    EXPECT_GT(largest_magnitude(resumed.gauge("a.u")), 1e-3);
    EXPECT_EQ(attempt("", forecast({21, 30}), {"--resume"}, resumed.scratch).status, 2);
  }

  TEST(Restart, WhatEveryReleasedFormatStoredStillOpens)
  {
    for (const auto &format : std::filesystem::directory_iterator(source_file("tests/stored")))
    {
      if (!starts_with(format.path().filename().string(), "format_"))
        continue;
      const std::string file = (format.path() / "case.prm").string();
      const auto scratch = std::make_shared<Scratch>();
      std::filesystem::copy(format.path() / "output", *scratch / "out");
      const Outcome resumed = run(file, {"End time=4"}, {"--resume"}, scratch),
                    whole = run(file, {"End time=4"});
      EXPECT_THAT(resumed.out, HasSubstr("Resuming at t = 2"));
      EXPECT_LT(largest_difference(resumed.gauge("a.u"), whole.gauge("a.u")), 1e-12);

      const Settings child = {"Start time=2", "Mesh/Lower corner=-10, -10", "Mesh/Upper corner=10, 10",
                              "Initial state/Type=nest",
                              "Initial state/File=" + (format.path() / "output/nest.nc").string()};
      EXPECT_NEAR(run(file, child).gauge("a.u").front(), whole.gauge("a.u").at(2), 1e-8);
    }
  }

  TEST(Restart, SurvivesBeingKilledAtRandomMoments)
  {
    // On a busy machine a run can end before its signal is sent. Such a trial does not count.
    std::mt19937 random(2);
    int n_killed = 0;
    for (int trial = 0; n_killed < 6; ++trial)
    {
      ASSERT_LT(trial, 20) << "the runs end before they can be killed";
      Process process(1, sea + Settings{"Output/Checkpoint interval=0.3"}, {}, nullptr);
      process.wait_for_file(trial == 0 ? "log.txt" : concat("solution/solution-00000", random() % 3, ".vtu"));
      if (trial % 2 == 1)
        process.wait_for_file("checkpoint.h5.partial");
      std::this_thread::sleep_for(std::chrono::microseconds(random() % (trial % 2 == 1 ? 2000 : 30000)));
      process.send(SIGKILL);
      const Outcome killed = process.finish();
      n_killed += killed.status == -SIGKILL ? 1 : 0;
      expect_unbroken(attempt("", sea, {"--resume"}, killed.scratch));
    }
  }

  TEST(Restart, ASignalStopsTheRunWithACheckpoint)
  {
    for (const int signal : {SIGTERM, SIGINT})
    {
      Process process(1, sea + Settings{"End time=3000"}, {}, nullptr);
      process.wait_for_file("solution/solution-000000.vtu");
      process.send(signal);
      const Outcome stopped = process.finish();
      EXPECT_EQ(stopped.status, 4);
      EXPECT_EQ(read_json(stopped.path("summary.json"), "status"), "stopped");

      const Settings later = {concat("End time=", 3 * std::ceil(stopped.summary("time") / 3) + 3)};
      EXPECT_TRUE(read_file(run("", sea + later, {"--resume"}, stopped.scratch).path("gauges.csv")) ==
                  read_file(run("", sea + later).path("gauges.csv")));
    }
  }

  TEST(Restart, AFullDiskIsAnErrorAndTheLastCheckpointStays)
  {
    const Settings quiet = sea + checkpoints + Settings{"Output/Interval=0"};
    const Outcome half = run("", quiet + Settings{"End time=3"});
    const std::string good = read_file(half.path("checkpoint.h5"));
    const Outcome full =
      Process(1, quiet, {"--resume"}, half.scratch, {"prlimit", "--fsize=300000"}).finish();
    EXPECT_EQ(full.status, 3);
    EXPECT_THAT(full.errors, HasSubstr("could not be written"));
    EXPECT_TRUE(read_file(half.path("checkpoint.h5")) == good);
    EXPECT_EQ(run("", quiet, {"--resume"}, half.scratch).summary("time"), 12);
  }
}
