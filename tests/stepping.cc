// Time methods, steps that are taken again, masks that change, and the list of variables.

#include <rswe/output/fields/snapshot_writer.h>
#include <rswe/restart/checkpoint.h>

#include "support/model.h"

namespace rswe::test
{
  namespace
  {
    const Settings hump = {"Initial state/Elevation=0.2*exp(-(x^2 + y^2)/300)", "Equations/Coriolis=0.1"};

    std::vector<double> unknowns_of(const state::GridState &state)
    {
      std::vector<double> all;
      for (std::size_t p = 0; p < state.n_patches(); ++p)
        state[p].patch.for_each_active(
          [&](const int i, const int j)
          {
            const auto [elevation, u] = state[p].unknowns(i, j);
            all.insert(all.end(), {elevation, u.q, u.r});
          });
      return all;
    }

    std::vector<double> after_steps(const std::string &method, const double dt)
    {
      Discrete model(basin() + hump + formula("Boundary default/Data", "0.1*sin(t)^4") +
                     Settings{"Discretization/Time method=" + method, concat("Discretization/Time step=", dt),
                              "End time=4", "Equations/Model=linear"});
      while (model.level.time() < 4)
        model.level.step_towards(4);
      return unknowns_of(model.level.state());
    }

    // An observer holds the state as `const`, and no view of that may write.
    using Observed = decltype(std::declval<const state::GridState &>()[0].array(state::Array::swept));
    static_assert(std::is_same_v<Observed, NodeView<const Real>>);
    static_assert(!std::is_convertible_v<NodeView<const Real>, NodeView<Real>>);
  }

  TEST(TimeMethod, ConvergesAtItsOrder)
  {
    for (const auto &[method, order] : {std::pair{"low storage", 4}, {"ssp", 3}})
    {
      const std::vector<double> coarse = after_steps(method, 0.1), middle = after_steps(method, 0.05),
                                fine = after_steps(method, 0.025);
      EXPECT_NEAR(std::log2(largest_difference(coarse, middle) / largest_difference(middle, fine)), order,
                  0.15)
        << method;
    }
  }

  TEST(TimeMethod, SspIsMadeOfEulerSteps)
  {
    const std::complex<double> z(-0.3, 1.1), euler = 1. + z / 2.;
    EXPECT_LT(
      std::abs(stepping::time_method("ssp").amplification(z) - euler * (2. / 3 + euler * euler * euler / 3.)),
      1e-15);
  }

  TEST(TimeMethod, SspClosesTheBudgets)
  {
    const Outcome outcome =
      run("", basin() + hump +
                Settings{"Discretization/Time method=ssp", "End time=20", "Discretization/CFL=0.05"});
    const auto change = [&](const char *column)
    { return outcome.statistic(column).back() - outcome.statistic(column).front(); };
    EXPECT_LT(change("energy"), -0.5 * outcome.statistic("energy").front());
    EXPECT_NEAR(change("volume"), change("volume_inflow"), 1e-10);
    EXPECT_NEAR(change("energy") / change("energy_boundary"), 1, 1e-5);
  }

  TEST(Level, TakesAStepAgainWithTheSameBits)
  {
    Discrete model(basin() + hump +
                   Settings{"Mesh/Nodes=40", "Discretization/Patch size=16", "End time=100"});
    stepping::Level &level = model.level;
    level.step_towards(100);
    level.remember();
    const std::vector<double> before = unknowns_of(level.state());

    level.step_towards(100);
    const std::vector<double> after = unknowns_of(level.state());
    const state::Progress progress = level.state().progress;
    ASSERT_NE(before, after);

    model.set_state([](const grid::Patch &, const NodeView<Real> &unknowns)
                    { unknowns.set(unknown::u_q, 5, 5, NAN); });
    EXPECT_THROW(level.step_towards(100), RunError);
    level.go_back();
    EXPECT_EQ(unknowns_of(level.state()), before);
    level.step_towards(100);
    EXPECT_EQ(unknowns_of(level.state()), after);
    EXPECT_EQ(level.time(), progress.time);
    EXPECT_EQ(level.state().progress.budget.values(), progress.budget.values());
  }

  TEST(Mask, ThatIsRebuiltActsLikeLand)
  {
    std::mt19937 random(5);
    for (const int order : {2, 4, 6, 8})
    {
      const Settings settings = basin() + random_mesh(random, 70, 41) + random_bed(random, false) +
                                Settings{"Boundary default/Type=wall",
                                         concat("Discretization/Order=", order),
                                         "Discretization/Dissipation=0",
                                         "Discretization/Patch size=96",
                                         "Initial state/Elevation=0.1*sin(9*x*y)",
                                         "Initial state/Velocity=y; x*x"};
      Discrete with_land(settings + Settings{"Bathymetry/Land depth=1.01"}), masked(settings);
      const grid::Patch &patch = *with_land.grid.patches.at(0);

      // The mask passes through another shape first, of which nothing may remain.
      NodeArray<std::uint8_t> left_out(1, patch.outer);
      for (const bool is_final : {false, true})
      {
        patch.outer.for_each(
          [&](const int i, const int j)
          { left_out(0, i, j) = is_final ? patch.is_land(i, j) : uniform(random, 0, 1) < 0.05; });
        masked.level.change_state([&](state::GridState &state) { state[0].mask.rebuild(left_out.view()); });
      }

      with_land.evaluate();
      masked.evaluate();
      ASSERT_LT(patch.n_active, patch.inner.n_nodes());
      for (int c = 0; c < unknown::count; ++c)
        patch.for_each_active(
          [&](const int i, const int j) {
            ASSERT_EQ(masked.equations.increment(0)(c, i, j), with_land.equations.increment(0)(c, i, j))
              << order;
          });
    }
  }

  TEST(Variables, ANewOneReachesHalosGaugesFieldsAndCheckpoints)
  {
    const Plugins plugins(basin() + Settings{"Mesh/Nodes=48", "Discretization/Patch size=16"});
    std::vector<state::Variable> variables = state::variables_of(plugins.problem);
    variables.push_back({"dye", state::Array::carried, 0});
    const grid::Grid grid(plugins.problem);
    state::GridState dyed(grid, variables), restored(grid, variables);

    const auto dye = [](const Vec2 &at) { return at.x + 2 * at.y; };
    for (std::size_t p = 0; p < dyed.n_patches(); ++p)
      dyed[p].patch.for_each_active(
        [&](const int i, const int j)
        { dyed[p].array(state::Array::carried).set(0, i, j, dye(dyed[p].patch.coordinates(i, j))); });

    dyed.update_halos();
    const int beyond = dyed[0].patch.inner.size[0];
    EXPECT_EQ(dyed[0].array(state::Array::carried)(0, beyond, 3),
              dyed[1].array(state::Array::carried)(0, 0, 3));

    const Scratch scratch;
    restart::Checkpoint checkpoint({plugins.setup.parameters(), false, false});
    checkpoint.write(scratch / "dyed.h5", {&dyed}, {});
    checkpoint.read(scratch / "dyed.h5", 1,
                    [&](std::size_t /*grid*/, const restart::Checkpoint::ReadGrid &read) { read(restored); });
    EXPECT_EQ(restored.column_names().back(), "dye");
    EXPECT_NEAR(restored.sample(grid::Probes(grid, {{3, 4}})).back(), dye({3, 4}), 1e-12);

    output::SnapshotWriter writer({&restored}, std::nullopt, false);
    writer.take();
    writer.write(scratch / "dyed.vtu");
    EXPECT_THAT(read_file(scratch / "dyed.vtu"), HasSubstr("Name=\"dye\""));
  }
}
