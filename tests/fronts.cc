// What the scheme with flooding guarantees, on random meshes, beds, masks and states.

#include <rswe/kernel/instruction_set.h>
#include <rswe/state/diagnostics.h>
#include <rswe/stepping/fronts/fronts.h>

#include "support/flood.h"
#include "support/front_oracle.h"

namespace rswe::test
{
  namespace
  {
    Settings with_order(const int order)
    {
      return flooded_basin() +
             Settings{concat("Discretization/Order=", order), "Discretization/Patch size=24", "End time=1e9"};
    }

    /// A bent block, blocks that meet at corners, a ring, and a sphere, each of about the size 1.
    std::vector<Settings> meshes(std::mt19937 &random)
    {
      return {
        random_mesh(random, 51, 35),
        {"Mesh/Type=generator", "Mesh/Name=hyper_ball", "Mesh/Arguments=0, 0 : 1 : false", "Mesh/Nodes=17"},
        {"Mesh/Type=generator", "Mesh/Name=hyper_shell", "Mesh/Arguments=0, 0 : 0.5 : 1 : 3 : false",
         "Mesh/Nodes=19"},
        {"Mesh/Type=cubed sphere", "Mesh/Radius=1", "Mesh/Nodes=17"}};
    }

    /// Hills with noise on them, of which a third are islands and the highest land. On the
    /// sphere x and y are degrees.
    Settings random_relief(std::mt19937 &random, const Settings &mesh)
    {
      const bool is_sphere = contains(mesh.front(), "sphere");
      const std::string x = is_sphere ? "(cos(x*pi/180)*cos(y*pi/180))" : "x", y = is_sphere ? "(y/60)" : "y";
      return mesh +
             Settings{concat("Bathymetry/Depth=0.5 + sin(4*", x, " + ", uniform(random, 0, 6), ")*cos(3*", y,
                             ") + 0.2*sin(", uniform(random, 300, 400), '*', x, " + 17*sin(333*", y, "))"),
                      "Bathymetry/Land depth=-0.5"};
    }

    void add_random_fronts(Discrete &model, std::mt19937 &random, const double share,
                           std::vector<bool> *chosen = nullptr)
    {
      model.level.fronts()->add_fronts(
        [&](const grid::Patch &patch, const int i, const int j)
        {
          const bool is_front = uniform(random, 0, 1) < share;
          if (chosen != nullptr)
            chosen->at(patch.tile.box.first[0] + i +
                       (patch.tile.box.first[1] + j) * model.problem.domain.blocks[0].size[0]) = is_front;
          return is_front;
        });
      model.level.change_state([](state::GridState &) {});
    }

    /// A current with waves on it, and on a share of the nodes anything: dry, deep, or supercritical.
    void randomize_flood(Discrete &model, std::mt19937 &random, const double wild_share)
    {
      const double phase = uniform(random, 0, 6);
      model.set_state(
        [&](const grid::Patch &patch, const NodeView<Real> &unknowns)
        {
          const std::vector<mesh::NodeGeometry> nodes = patch.sample_geometry(patch.inner);
          patch.for_each_active(
            [&](const int i, const int j)
            {
              const mesh::NodeGeometry &node = nodes[patch.inner.index(i, j)];
              const Vec3 at = model.problem.domain.surface.position(node.coordinates);
              const bool is_wild = uniform(random, 0, 1) < wild_share;
              const double elevation =
                is_wild ? uniform(random, -0.6, 0.6) : 0.05 * std::sin(3 * at.x + 2 * at.y + phase);
              const Vec2 u = is_wild ? Vec2{uniform(random, -4, 4), uniform(random, -4, 4)}
                                     : Vec2{0.3 * std::cos(2 * at.y + phase), 0.2 * at.x};
              const bool is_wet = elevation + patch.rest_depth(i, j) > 1e-3;
              unknowns.set(unknown::eta, i, j, is_wet ? elevation : -patch.rest_depth(i, j));
              unknowns.set(unknown::u_q, i, j, is_wet ? dot(u, node.basis.e_q) : 0);
              unknowns.set(unknown::u_r, i, j, is_wet ? dot(u, node.basis.e_r) : 0);
            });
        });
    }

    FrontOracle::Waters waters_of(const Discrete &model)
    {
      const Box block = {{0, 0},
                         {model.problem.domain.blocks[0].size[0], model.problem.domain.blocks[0].size[1]}};
      const std::vector<mesh::NodeGeometry> nodes = mesh::sample_geometry(model.problem.domain, 0, block);
      FrontOracle::Waters waters(block.n_nodes());
      for (std::size_t p = 0; p < model.level.state().n_patches(); ++p)
      {
        const state::PatchState &water = model.level.state()[p];
        water.patch.for_each_active(
          [&](const int i, const int j)
          {
            const std::size_t n =
              block.index(water.patch.tile.box.first[0] + i, water.patch.tile.box.first[1] + j);
            waters[n] = {water.elevation(i, j), water.flow_depth(i, j),
                         nodes[n].basis.velocity(water.unknowns(i, j).u.q, water.unknowns(i, j).u.r)};
          });
      }
      return waters;
    }
  }

  TEST(Fronts, MatchThePlainOracle)
  {
    std::mt19937 random(1);
    for (const int order : {2, 4, 6, 8})
      for (const std::string &instruction_set : kernel::instruction_sets())
        for (const bool has_land : {false, true})
        {
          // Beside land the smooth scheme gives forces their coastal shares, which the other oracle covers.
          const double manning = has_land ? 0 : 0.05;
          Discrete model(with_order(order) + random_relief(random, random_mesh(random, 51, 49)) +
                         Settings{"Discretization/Dissipation=0",
                                  "Discretization/Instruction set=" + instruction_set,
                                  "Forcing a/Type=manning", concat("Forcing a/Coefficient=", manning),
                                  has_land ? "Equations/Coriolis=0" : "Equations/Coriolis=2 + x",
                                  has_land ? "Bathymetry/Land depth=0.2" : "Bathymetry/Land depth="});
          randomize_flood(model, random, 0.003);
          const FrontOracle::Waters start = waters_of(model);
          std::vector<bool> is_front(start.size());
          add_random_fronts(model, random, 0.02, &is_front);
          ASSERT_THAT(model.level.fronts()->n_wet_fronts() / model.level.n_wet(),
                      AllOf(testing::Gt(0.02), testing::Lt(0.8)));

          const double dt = model.level.longest_step() / 4;
          const FrontOracle::Waters expected =
            FrontOracle(model.problem, model.grid.dry_depth, manning).step(start, dt, is_front);
          model.level.step_towards(dt);
          const FrontOracle::Waters found = waters_of(model);
          double worst = 0;
          for (std::size_t n = 0; n < found.size(); ++n)
            worst = std::max(
              {worst, std::abs(found[n].h - expected[n].h), found[n].h * norm(found[n].u - expected[n].u)});
          EXPECT_LT(worst, 1e-11) << "order " << order << ", " << instruction_set
                                  << (has_land ? ", land" : "");
        }
  }

  TEST(Fronts, KeepTheMassAndAPositiveDepthAndMakeNoEnergy)
  {
    std::mt19937 random(2);
    for (const int order : {2, 4, 6, 8})
      for (const Settings &mesh : meshes(random))
        for (const double wild_share : {0., 0.01, 1.})
        {
          SCOPED_TRACE(concat("order ", order, ", wild share ", wild_share, ", ", join(mesh, " ")));
          Discrete model(with_order(order) + random_relief(random, mesh) + Settings{"Equations/Coriolis=1"});
          randomize_flood(model, random, wild_share);
          add_random_fronts(model, random, 0.05);

          // A very short step shows the rate of the energy, and the terms that the scheme
          // reports must make it up.
          const state::Integrals start = integrate(model.level.state());
          model.level.step_towards(1e-3 * model.level.longest_step());
          const state::Budget terms = model.level.state().progress.budget;
          EXPECT_LT(terms.energy_fronts, 0);
          EXPECT_LE(terms.energy_boundary, 0);
          EXPECT_LT(terms.energy_dissipation, 1e-15 * start.energy);
          EXPECT_NEAR(integrate(model.level.state()).energy - start.energy,
                      terms.energy_fronts + terms.energy_boundary + terms.energy_dissipation,
                      1e-13 * start.energy);

          for (int step = 0; step < 10; ++step)
          {
            take_steps(model, 1);
            for (const NodeState &node : nodes_of(model))
              ASSERT_GE(node.depth, 0);
          }
          EXPECT_NEAR(integrate(model.level.state()).volume / start.volume, 1, 1e-14);
          EXPECT_LT(integrate(model.level.state()).energy, start.energy);
        }
  }

  TEST(Fronts, KeepALakeWithDryIslandsAtRest)
  {
    std::mt19937 random(3);
    for (const int order : {2, 4, 6, 8})
      for (const Settings &mesh : meshes(random))
        for (const char *condition : {"wall", "riemann", "elevation", "mass flux", "bernoulli"})
        {
          Discrete model(
            with_order(order) + random_relief(random, mesh) + formula("Initial state", "0.1") +
            Settings{concat("Boundary default/Type=", condition)} +
            (condition[0] == 'w' ? Settings() : formula("Boundary default/Data", "0.1", "0; 0")));
          add_random_fronts(model, random, 0.05);
          take_steps(model, 10);
          EXPECT_LT(highest_speed(nodes_of(model)), 1e-13)
            << "order " << order << ", " << condition << ", " << join(mesh, " ");
        }
  }

  TEST(Fronts, KeepAUniformFlowOnCurvedBlocks)
  {
    std::mt19937 random(4);
    for (const int order : {2, 4, 6, 8})
      for (const Settings &mesh : meshes(random))
        for (const auto &[condition, speed] : {std::pair{"riemann", 1.}, {"elevation", 1.}, {"riemann", 9.}})
        {
          if (contains(mesh.front(), "sphere"))
            continue;
          Discrete model(
            with_order(order) + mesh +
            formula("Exact solution", "0", concat(0.6 * speed, ';', -0.8 * speed)) +
            Settings{concat("Boundary default/Type=", condition), "Discretization/Dissipation=0"});
          add_random_fronts(model, random, 0.15);
          take_steps(model, 1);
          EXPECT_LT(state::measure_error({&model.level.state()}, *model.problem.exact_solution, 0).max, 2e-12)
            << "order " << order << ", " << condition << " at " << speed << ", " << join(mesh, " ");
        }
  }

  TEST(Fronts, LeaveASmoothFlowToTheHighOrderScheme)
  {
    const Settings smooth = {"Equations/Flooding=true",
                             "Initial state/Elevation=0.01*exp(-(x^2 + y^2)/300)",
                             "Equations/Coriolis=0.1",
                             "End time=12",
                             "Output/Gauges=a: 3, 4; b: -20, 31; c: 41, -7",
                             "Output/Gauge interval=2"};
    std::vector<std::vector<double>> levels;
    for (const int nodes : {41, 81, 161})
    {
      const Outcome outcome = run("", basin() + smooth + Settings{concat("Mesh/Nodes=", nodes)});
      EXPECT_EQ(outcome.statistic("energy_fronts").back(), 0);
      levels.emplace_back();
      for (const char *gauge : {"a.elevation", "b.elevation", "c.elevation"})
        for (const double level : outcome.gauge(gauge))
          levels.back().push_back(level);
    }
    EXPECT_GT(report("rate with flooding", std::log2(largest_difference(levels[0], levels[1]) /
                                                     largest_difference(levels[1], levels[2]))),
              2.95);
  }

  TEST(Fronts, SetTheDissipationAsTheSmoothSchemeDoes)
  {
    std::mt19937 random(5);
    for (const int order : {2, 4, 6, 8})
    {
      const Settings settings = with_order(order) + random_mesh(random, 51, 49) + random_bed(random, true) +
                                formula("Initial state", "0.01*x", "0.1*y; 0.2");
      Discrete flooding(settings),
        smooth(settings + Settings{"Equations/Flooding=false", "Discretization/Time method=ssp"});
      for (Discrete *model : {&flooding, &smooth})
        model->level.step_towards(1e-9);
      EXPECT_NEAR(flooding.level.state().progress.budget.energy_dissipation /
                    smooth.level.state().progress.budget.energy_dissipation,
                  1, 1e-6);
    }
  }

  TEST(Fronts, TakeAStepAgainThatDrainsASmoothNode)
  {
    // The sink would empty the basin in a fraction of the first step.
    Discrete model(flooded_basin() +
                   Settings{"Forcing sink/Type=function", "Forcing sink/Mass=-20", "End time=2"});
    ASSERT_EQ(model.level.fronts()->n_wet_fronts(), 0);
    advance_to(model, 2);
    for (const NodeState &node : nodes_of(model))
      ASSERT_EQ(node.depth, 0);
    EXPECT_NEAR(model.level.state().progress.budget.volume_forcing, -2 * 100 * 100, 1e-9);
  }
}
