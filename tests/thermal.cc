// The identities of the thermal scheme, on random meshes, beds and states.

#include <rswe/boundary/interface.h>
#include <rswe/checks/jacobian.h>
#include <rswe/kernel/instruction_set.h>

#include <numeric>

#include "support/model.h"

namespace rswe::test
{
  namespace
  {
    constexpr double standard_gravity = 9.81;

    const Settings thermal_basin =
      basin() +
      Settings{"Equations/Model=thermal", "Equations/Coriolis=3 + x/100", "Discretization/Dissipation=0"};

    const std::vector<Settings> all_conditions = {
      {"Boundary default/Type=riemann"},
      {"Boundary default/Type=elevation"},
      {"Boundary default/Type=wall"},
      {"Boundary default/Type=mass flux"},
      {"Boundary default/Type=bernoulli"},
      {"Boundary default/Type=general", "Boundary default/Alpha=0.7", "Boundary default/Beta=2"}};

    /// Curved blocks of random shape in the plane, or with the @p kind 2 the six of a sphere.
    Settings random_blocks(std::mt19937 &random, const int kind, const int nodes)
    {
      const std::string center = concat(uniform(random, -1, 1), ", ", uniform(random, -1, 1)),
                        radius = concat(uniform(random, 0.8, 1.3));
      const Settings size = {concat("Mesh/Nodes=", nodes)};
      if (kind == 0)
        return size + Settings{"Mesh/Type=generator", "Mesh/Name=hyper_ball",
                               concat("Mesh/Arguments=", center, " : ", radius, " : false")};
      if (kind == 1)
        return size + Settings{"Mesh/Type=generator", "Mesh/Name=hyper_shell",
                               concat("Mesh/Arguments=", center, " : ", uniform(random, 0.3, 0.6), " : ",
                                      radius, " : ", 3 + random() % 2, " : false")};
      return size + Settings{"Mesh/Type=cubed sphere", "Mesh/Radius=" + radius};
    }

    /// Calls @p test for each order and kind of mesh. The instruction sets and the cuts take turns.
    void for_random_meshes(std::mt19937 &random, const std::function<void(const Settings &)> &test)
    {
      const std::vector<std::string> sets = kernel::instruction_sets();
      for (const int order : {2, 4, 6, 8})
        for (int kind = 0; kind < 4; ++kind)
        {
          // Only a wide block has open water.
          const Settings settings =
            thermal_basin +
            (kind == 3 ? random_mesh(random, 67, 33) : random_blocks(random, kind, kind == 1 ? 35 : 17)) +
            Settings{concat("Discretization/Order=", order),
                     "Discretization/Instruction set=" + sets[(kind + order / 2) % sets.size()],
                     kind == 1 ? "Discretization/Patch size=16" : "Discretization/Patch size="};
          SCOPED_TRACE(join(settings, " | "));
          test(settings);
        }
    }

    /// Calls `visit(water, rate, i, j)` for each active node, with the last tendency.
    template <typename Visit>
    void for_each_rate(const Discrete &model, const Visit &visit)
    {
      for (std::size_t p = 0; p < model.grid.patches.size(); ++p)
        model.grid.patches[p]->for_each_active(
          [&](const int i, const int j)
          {
            const NodeView<const Real> rates = model.equations.increment(p);
            std::array<double, thermal_unknown::count> rate = {};
            for (int c = 0; c < rates.n_components; ++c)
              rate[c] = rates(c, i, j);
            visit(model.level.state()[p], rate, i, j);
          });
    }

    void change_nodes(Discrete &model, const std::function<void(state::PatchState &, int, int)> &change)
    {
      model.level.change_state(
        [&](state::GridState &state)
        {
          for (std::size_t p = 0; p < state.n_patches(); ++p)
            state[p].patch.for_each_active([&](const int i, const int j) { change(state[p], i, j); });
        });
    }

    /// Gives every node its own subcritical state, with a buoyancy from @p lowest to @p highest times g.
    void stir(Discrete &model, std::mt19937 &random, const double lowest = 0.2, const double highest = 3)
    {
      model.randomize(random);
      change_nodes(model,
                   [&](state::PatchState &water, const int i, const int j)
                   {
                     const double ratio = uniform(random, lowest, highest);
                     water.set_buoyancy(i, j, ratio * standard_gravity);
                     for (const int c : {unknown::u_q, unknown::u_r})
                       water.array(state::Array::swept)
                         .set(c, i, j, std::sqrt(ratio) * water.array(state::Array::swept)(c, i, j));
                   });
    }

    /// A sum, with the size of the terms that cancel in it.
    struct Total
    {
      void add(const std::initializer_list<double> terms)
      {
        for (const double term : terms)
        {
          value += term;
          round_off += 1e-14 * std::abs(term);
        }
      }

      double value = 0;
      double round_off = 0;
    };

    /// The rates of the integrals of h, s = h sqrt(b), h b = s^2 / h, h K + s^2 / 2 - H h b, and
    /// h K + (s - s_d)^2 / 2, by the chain rule.
    struct ThermalRates
    {
      explicit ThermalRates(const Discrete &model, const double outer_s = 0)
      {
        for_each_rate(
          model,
          [&](const state::PatchState &water, const auto &rate, const int i, const int j)
          {
            const grid::Patch &patch = water.patch;
            const double h = water.flow_depth(i, j), root = std::sqrt(water.buoyancy(i, j)), s = h * root;
            const double h_t = patch.area(i, j) * rate[unknown::eta],
                         s_t = std::sqrt(standard_gravity) *
                               (h_t + patch.area(i, j) * rate[thermal_unknown::content]);
            const double of_mass = water.speed_squared(i, j) / 2 * h_t,
                         of_speed = patch.area(i, j) * h *
                                    dot(patch.node(i, j).contravariant(water.unknowns(i, j).u),
                                        {rate[unknown::u_q], rate[unknown::u_r]});
            const double bed = -patch.rest_depth(i, j);
            volume.add({h_t});
            root_of_pressure.add({s_t});
            buoyancy.add({2 * root * s_t, -root * root * h_t});
            energy.add({of_mass, of_speed, s * s_t, bed * 2 * root * s_t, -bed * root * root * h_t});
            available_energy.add({of_mass, of_speed, s * s_t, -outer_s * s_t});
          });
      }

      Total volume, root_of_pressure, buoyancy, energy, available_energy;
    };

    /// The largest rate of any unknown.
    double largest_rate(Discrete &model)
    {
      model.evaluate();
      double largest = 0;
      for_each_rate(model,
                    [&](const state::PatchState &, const auto &rate, int, int)
                    {
                      for (const double value : rate)
                        largest = std::isnan(value) ? HUGE_VAL : std::max(largest, std::abs(value));
                    });
      return largest;
    }

    const Settings all_forcings = {
      "Discretization/Dissipation=0.5",  "Forcing a/Type=function",        "Forcing a/Mass=x",
      "Forcing a/Acceleration=y; t + 1", "Forcing a/Potential=x*y",        "Forcing b/Type=wind",
      "Forcing b/Stress=300; 100*x",     "Forcing c/Type=manning",         "Forcing c/Coefficient=0.1",
      "Forcing d/Type=sponge",           "Forcing d/Boundaries=left, top", "Forcing d/Width=0.3",
      "Forcing d/Target/Elevation=0.1*x"};
  }

  TEST(Thermal, ConservesItsFourIntegralsAndDampingRemovesOnlyEnergy)
  {
    std::mt19937 random(1);
    const auto test = [&](const Settings &mesh)
    {
      const Settings closed =
        mesh + random_bed(random, random() % 2 == 0) + Settings{"Boundary default/Type=wall"};
      const Settings conservative = {"Discretization/Interfaces=conservative"};
      for (const bool damps : {false, true})
      {
        Discrete model(closed + (damps ? Settings{"Discretization/Dissipation=0.5"} : conservative));
        stir(model, random);
        const state::Budget terms = model.evaluate();
        const ThermalRates rates(model);
        EXPECT_NEAR(rates.volume.value, 0, rates.volume.round_off);
        EXPECT_NEAR(rates.root_of_pressure.value, 0, rates.root_of_pressure.round_off);
        EXPECT_NEAR(rates.buoyancy.value, 0, rates.buoyancy.round_off);
        // A wall damps the velocity across it.
        EXPECT_LE(terms.energy_boundary, 0);
        EXPECT_NEAR(rates.energy.value, terms.energy_boundary + (damps ? terms.energy_dissipation : 0),
                    rates.energy.round_off);
        EXPECT_TRUE(!damps || terms.energy_dissipation < -1e9 * rates.energy.round_off);
      }
    };
    for_random_meshes(random, test);
  }

  TEST(Thermal, ClosesItsBudgetsWithEveryConditionAndForcing)
  {
    std::mt19937 random(2);
    int order = 0;
    for (const Settings &condition : all_conditions)
    {
      SCOPED_TRACE(condition[0]);
      const Settings sea = contains(condition[0], "wall")
                             ? Settings()
                             : formula("Boundary default/Data", "0.1*y", "x; -y") +
                                 Settings{"Boundary default/Data/Buoyancy=6 + 4*sin(5*x + y)"};
      Discrete model(thermal_basin + random_mesh(random, 59, 33) + random_bed(random, true) + condition +
                     sea + all_forcings +
                     Settings{"Forcing d/Target/Buoyancy=5 + y + t",
                              concat("Discretization/Order=", 2 + order++ % 4 * 2)});
      stir(model, random);
      const state::Budget terms = model.evaluate();
      const ThermalRates rates(model);
      EXPECT_NEAR(rates.volume.value, terms.volume_inflow + terms.volume_forcing, rates.volume.round_off);
      EXPECT_NEAR(rates.buoyancy.value, terms.buoyancy_inflow + terms.buoyancy_forcing,
                  rates.buoyancy.round_off);
      EXPECT_NEAR(rates.energy.value, terms.energy_boundary + terms.energy_dissipation + terms.energy_forcing,
                  rates.energy.round_off);
    }
  }

  TEST(Thermal, KeepsALakeOfOneBuoyancyAtRestOnAnyBed)
  {
    std::mt19937 random(3);
    const auto test = [&](const Settings &mesh)
    {
      const Settings lake = {"Type=function", concat("Buoyancy=", uniform(random, 0.1, 20)), "Elevation=0.3"};
      Settings settings =
        mesh + random_bed(random, random() % 2 == 0) + Settings{"Discretization/Dissipation=0.5"};
      for (const std::string &entry : lake)
        settings = settings + Settings{"Initial state/" + entry, "Boundary default/Data/" + entry};
      Discrete model(settings);
      EXPECT_LT(largest_rate(model), 1e-11);
    };
    for_random_meshes(random, test);
  }

  TEST(Thermal, KeepsAnyBuoyancyAtRestUnderAUniformPressure)
  {
    std::mt19937 random(4);
    const auto test = [&](const Settings &mesh)
    {
      // The sea outside has the depth 2 and the buoyancy g.
      Discrete model(mesh + all_conditions[random() % all_conditions.size()] +
                     Settings{"Discretization/Dissipation=0.5"});
      change_nodes(model,
                   [&](state::PatchState &water, const int i, const int j)
                   {
                     const double depth = uniform(random, 1, 4);
                     water.array(state::Array::swept).set(unknown::eta, i, j, depth - 2);
                     water.set_buoyancy(i, j, 4 * standard_gravity / (depth * depth));
                   });
      EXPECT_LT(largest_rate(model), 1e-11);
    };
    for_random_meshes(random, test);
  }

  TEST(Thermal, ASpongeDrawsTheBuoyancyToItsTargetWithoutChangingAPressureThatIsRight)
  {
    Discrete model(thermal_basin + formula("Initial state", "0", "0; 0") +
                   Settings{"Forcing a/Type=sponge", "Forcing a/Boundaries=left", "Forcing a/Width=20",
                            "Forcing a/Strength=3", "Forcing a/Target/Elevation=2",
                            "Forcing a/Target/Buoyancy=g/4"});
    model.evaluate();
    double fastest = 0;
    for_each_rate(model,
                  [&](const state::PatchState &, const auto &rate, int, int)
                  {
                    EXPECT_NEAR(rate[unknown::eta] + rate[thermal_unknown::content], 0, 1e-14);
                    fastest = std::max(fastest, rate[unknown::eta]);
                  });
    EXPECT_NEAR(fastest, 2 * 3 * std::sqrt(2 * standard_gravity) / 20, 1e-12);
  }

  TEST(Thermal, ABoundaryChangesTheAvailableEnergyAsItChangesTheOrdinaryOne)
  {
    std::mt19937 random(5);
    for (int sample = 0; sample < 24; ++sample)
    {
      const Settings &condition = all_conditions[sample % all_conditions.size()];
      SCOPED_TRACE(condition[0]);
      const bool is_wall = contains(condition[0], "wall");
      const double outer_buoyancy = is_wall ? standard_gravity : std::round(uniform(random, 4, 20)),
                   outer_s = 2 * std::sqrt(outer_buoyancy);
      Discrete model(
        thermal_basin + random_blocks(random, sample / 12, 17) + condition +
        (is_wall ? Settings() : Settings{concat("Boundary default/Data/Buoyancy=", outer_buoyancy)}) +
        Settings{"Discretization/Interfaces=conservative",
                 concat("Discretization/Order=", 2 + sample / 6 * 2)});
      stir(model, random);
      model.evaluate();

      // At each node this is the ordinary model, with the gravity b and a sea at rest of the outer pressure.
      double ordinary = 0;
      for (std::size_t p = 0; p < model.grid.patches.size(); ++p)
        for (const grid::Edge &edge : model.grid.patches[p]->edges)
          for (const grid::EdgeNode &node : edge.nodes)
          {
            const state::PatchState &water = model.level.state()[p];
            Context context;
            context.gravity = water.buoyancy(node.i, node.j);
            const boundary::Trace<double> sea = {0, 0, 0, outer_s / std::sqrt(context.gravity),
                                                 context.gravity};
            boundary::Trace<double> inner = node.trace(water.array(state::Array::swept), context.gravity);
            inner.elevation = inner.depth() - sea.rest_depth;
            inner.rest_depth = sea.rest_depth;
            boundary::Penalty<double> penalty;
            edge.boundary->condition->penalize(&inner, &sea, &penalty, 1);
            const double inflow = stepping::energy_inflow(context, node.normal, inner, penalty);
            EXPECT_TRUE(sample % all_conditions.size() > 2 || inflow < 1e-11) << inflow;
            ordinary += node.length * inflow;
          }
      const Total available = ThermalRates(model, outer_s).available_energy;
      EXPECT_NEAR(available.value, ordinary, available.round_off);
    }
  }

  TEST(Thermal, WithOneBuoyancyIsTheNonlinearModelOfThatGravity)
  {
    std::mt19937 random(6);
    const auto test = [&](const Settings &mesh)
    {
      const bool is_one_block = contains(join(mesh, " "), "mapping");
      // Drag and sponges take their rates from g, so the forced case keeps that.
      const double buoyancy = is_one_block ? standard_gravity : std::round(uniform(random, 2, 20));
      const Settings settings = mesh + random_bed(random, random() % 2 == 0) +
                                all_conditions[random() % all_conditions.size()] +
                                formula("Initial state", "0.1*sin(x + 2*y)", "cos(2*y)/3; sin(x)/2") +
                                (is_one_block ? all_forcings : Settings{"Discretization/Dissipation=0.5"});
      const Settings sea = {concat("Boundary default/Data/Buoyancy=", buoyancy)};
      Discrete thermal(settings + (contains(join(settings, " "), "=wall") ? Settings() : sea) +
                       Settings{concat("Initial state/Buoyancy=", buoyancy)});
      Discrete plain(settings +
                     Settings{"Equations/Model=nonlinear", concat("Equations/Gravity=", buoyancy)});
      thermal.evaluate();
      const double scale = largest_rate(plain);
      std::vector<double> found, expected;
      const auto gather = [](std::vector<double> &into)
      {
        return [&](const state::PatchState &, const auto &rate, int, int)
        { into.insert(into.end(), rate.begin(), rate.begin() + unknown::count); };
      };
      for_each_rate(thermal, gather(found));
      for_each_rate(plain, gather(expected));
      EXPECT_LT(largest_difference(found, expected), 1e-13 * scale);
      EXPECT_NEAR(thermal.level.longest_step() / plain.level.longest_step(), 1, 1e-13);
      for_each_rate(thermal,
                    [&](const state::PatchState &water, const auto &rate, const int i, const int j) {
                      ASSERT_NEAR(rate[thermal_unknown::content], water.contrast(i, j) * rate[unknown::eta],
                                  1e-13 * scale);
                    });
    };
    for_random_meshes(random, test);
  }

  TEST(Thermal, TheFluxesThroughTheSidesOfACellAddUpToItsRate)
  {
    std::mt19937 random(7);
    for (const int order : {2, 4, 6, 8})
    {
      Discrete model(thermal_basin + random_blocks(random, 0, 17) + random_bed(random, order % 4 == 0) +
                     Settings{concat("Discretization/Order=", order), "Discretization/Dissipation=0.5",
                              "Forcing a/Type=function", "Forcing a/Potential=x*y"});
      stir(model, random);
      std::vector<grid::Face> faces;
      for (std::size_t p = 0; p < model.grid.patches.size(); ++p)
        model.grid.patches[p]->for_each_active(
          [&](const int i, const int j)
          {
            for (int side = 0; side < mesh::n_sides; ++side)
              faces.push_back({p, i, j, side});
          });
      const std::vector<double> outflows = model.level.state().outflows(faces);
      model.evaluate();
      auto next = outflows.begin();
      for_each_rate(model,
                    [&](const state::PatchState &water, const auto &rate, const int i, const int j)
                    {
                      EXPECT_NEAR(std::accumulate(next, next + mesh::n_sides, 0.),
                                  -water.patch.area(i, j) * rate[unknown::eta], 1e-12);
                      next += mesh::n_sides;
                    });
    }
  }

  TEST(Thermal, TheJacobianIsTheDerivativeOfTheTendency)
  {
    std::mt19937 random(8);
    Discrete model(thermal_basin + random_blocks(random, 0, 9) + random_bed(random, false) +
                   Settings{"Discretization/Dissipation=0.5", "Boundary default/Data/Buoyancy=6"});
    stir(model, random);
    checks::Jacobian jacobian(model.level);

    // The direction changes h tau alone. The Jacobian's last unknown of a node is then the same as its first.
    const auto scale = [](const state::PatchState &water, const int i, const int j)
    { return std::sqrt(water.patch.area(i, j) * standard_gravity); };
    std::vector<double> shifts, direction, found(jacobian.size());
    for_each_rate(model,
                  [&](const state::PatchState &water, const auto &, const int i, const int j)
                  {
                    const double scaled = scale(water, i, j) * shifts.emplace_back(uniform(random, -1, 1));
                    direction.insert(direction.end(), {scaled, 0, 0, scaled});
                  });
    jacobian.apply(direction.data(), found.data());

    constexpr double step = 1e-6;
    std::vector<double> differences(shifts.size());
    for (const double move : {step, -2 * step})
    {
      auto shift = shifts.begin();
      change_nodes(model,
                   [&](state::PatchState &water, const int i, const int j) {
                     water.array(state::Array::swept).add(thermal_unknown::content, i, j, move * *shift++);
                   });
      model.evaluate();
      auto difference = differences.begin();
      for_each_rate(model,
                    [&](const state::PatchState &water, const auto &rate, const int i, const int j)
                    {
                      *difference++ += scale(water, i, j) *
                                       (rate[unknown::eta] + rate[thermal_unknown::content]) /
                                       std::copysign(2 * step, move);
                    });
    }
    for (std::size_t n = 0; n < differences.size(); ++n)
      EXPECT_NEAR(found[thermal_unknown::count * n], differences[n], 1e-7 * largest_magnitude(differences));
  }

  TEST(Thermal, StepsToTheSameBitsForEveryCut)
  {
    std::mt19937 random(9);
    for (const int order : {2, 4, 6, 8})
    {
      const Settings settings =
        thermal_basin + random_blocks(random, 0, 53) +
        formula("Initial state", "0.1*sin(3*x + y)", "cos(2*y)/3; x/5") +
        Settings{"Initial state/Buoyancy=8 + sin(4*x - y)", "Discretization/Dissipation=0.2",
                 "Bathymetry/Depth=1.5 + 2*sin(5*x)*sin(4*y)", "Bathymetry/Land depth=0.5",
                 concat("Discretization/Order=", order)};
      std::vector<std::vector<double>> states;
      for (const char *cut : {"", "16", "24, 53"})
      {
        Discrete model(settings + Settings{concat("Discretization/Patch size=", cut)});
        for (int step = 0; step < 3; ++step)
          model.level.step_towards(1);
        std::vector<double> &values = states.emplace_back();
        for_each_rate(model,
                      [&](const state::PatchState &water, const auto &, const int i, const int j) {
                        values.insert(values.end(), {water.buoyancy(i, j), water.elevation(i, j)});
                      });
        std::sort(values.begin(), values.end());
        EXPECT_TRUE(values == states.front()) << "order " << order << ", cut " << cut;
      }
    }
  }

  TEST(Thermal, ABuoyancyThatFallsToZeroEndsTheRunWithItsCause)
  {
    const Outcome outcome =
      attempt("", channel(1, 41) + formula("Initial state", "x < 0.5 ? 0 : 198", "0.3; 0") +
                    Settings{"Equations/Model=thermal", "Mesh/Periodic=x, y",
                             "Initial state/Buoyancy=x < 0.5 ? g : g/1e4"});
    EXPECT_NE(outcome.status, 0);
    EXPECT_THAT(outcome.errors,
                AllOf(HasSubstr("the buoyancy fell to zero"), HasSubstr("too sharp for the mesh")));
  }
}
