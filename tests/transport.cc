// How the water carries tracers: constants, budgets, rates and bounds.

#include <rswe/kernel/instruction_set.h>

#include "support/flood.h"

namespace rswe::test
{
  namespace
  {
    /// Calls `visit(place, concentration, volume)` for the wet nodes.
    template <typename Visit>
    void for_each_wet_node(const Discrete &model, const Visit &visit, const int tracer = 0)
    {
      for (std::size_t p = 0; p < model.grid.patches.size(); ++p)
      {
        const state::PatchState &water = model.level.state()[p];
        water.patch.for_each_active(
          [&](const int i, const int j)
          {
            if (water.is_wet(i, j))
              visit(water.patch.coordinates(i, j), water.array(state::Array::carried)(tracer, i, j),
                    water.patch.area(i, j) * (water.patch.rest_depth(i, j) + water.elevation(i, j)));
          });
      }
    }

    /// The integral of h c, with the films on dry ground.
    double content_of(const Discrete &model)
    {
      double sum = 0;
      for (std::size_t p = 0; p < model.grid.patches.size(); ++p)
      {
        const state::PatchState &water = model.level.state()[p];
        water.patch.for_each_active(
          [&](const int i, const int j)
          {
            sum += water.patch.area(i, j) * (water.patch.rest_depth(i, j) + water.elevation(i, j)) *
                   water.array(state::Array::carried)(0, i, j);
          });
      }
      return sum;
    }

    std::pair<double, double> range_of(const Discrete &model, const int tracer = 0)
    {
      std::pair<double, double> range = {HUGE_VAL, -HUGE_VAL};
      for_each_wet_node(
        model,
        [&](const Vec2 & /*at*/, const double value, double /*volume*/) {
          range = {std::min(range.first, value), std::max(range.second, value)};
        },
        tracer);
      return range;
    }

    const Settings disc = {"Mesh/Type=generator", "Mesh/Name=hyper_ball", "Mesh/Arguments=0, 0 : 1 : false"};

    /// Lively flows with all that moves water: each order with each model, mesh, coast and forcing.
    std::vector<Settings> lively_flows(std::mt19937 &random)
    {
      const Settings forced = {"Forcing brook/Type=river", "Forcing brook/Position=0.3, 0.3",
                               "Forcing brook/Discharge=0.2", "Forcing shower/Type=rain",
                               "Forcing shower/Rate=3e5*(0.5 + sin(3*x + t))"};
      const Settings pressed = {"Forcing air/Type=pressure", "Forcing air/Pressure=101325 + 300*sin(4*x - t)",
                                "Forcing rim/Type=sponge",   "Forcing rim/Boundaries=0",
                                "Forcing rim/Width=0.4",     "Forcing rim/Strength=1"};
      const Settings islands = {"Bathymetry/Depth=1 + 0.7*sin(7*x)*cos(6*y)", "Bathymetry/Land depth=0.6"};
      const Settings beaches = {"Equations/Flooding=true",
                                "Bathymetry/Depth=0.1 + 0.3*sin(5*x + 1)*cos(4*y)"};
      const Settings thermal = {"Equations/Model=thermal", "Initial state/Buoyancy=9 + sin(3*x)*cos(2*y)"};
      const Settings sphere = {"Mesh/Type=cubed sphere", "Mesh/Radius=1",
                               "Initial state/Elevation=0.1*sin(x*pi/90)*cos(y*pi/180)^2",
                               "Initial state/Velocity=0.5*cos(y*pi/180); 0"};

      std::vector<Settings> flows;
      const std::vector<std::string> sets = kernel::instruction_sets();
      for (const int order : {2, 4, 6, 8})
        for (const Settings &kind :
             {random_mesh(random, 41, 35) + Settings{"Discretization/Dissipation=0"},
              random_mesh(random, 41, 35) + islands + forced + Settings{"Equations/Model=linear"},
              disc + islands + forced + pressed, disc + thermal + islands + pressed,
              disc + Settings{"Discretization/Time method=ssp", "Boundary default/Type=wall"}, sphere,
              disc + beaches, disc + beaches + forced + pressed,
              random_mesh(random, 41, 35) + beaches + forced})
          flows.push_back(
            basin() +
            formula("Initial state", concat("0.1*sin(3*x + ", uniform(random, 0, 6), ")*cos(2*y)"),
                    "0.4*cos(2*y); 0.3*sin(3*x)") +
            Settings{concat("Discretization/Order=", order), "Discretization/Dissipation=0.5",
                     "Discretization/Patch size=16", "Equations/Coriolis=1", "End time=100",
                     "Discretization/Instruction set=" + sets[(flows.size() + order / 2) % sets.size()]} +
            kind);
      return flows;
    }

    /// Gives a @p tracer one value in all water that comes into a @p flow.
    Settings all_water_has(const Settings &flow, const std::string &tracer, const std::string &value)
    {
      const std::string inflow = "Tracer " + tracer + "/Inflow=" + value;
      return contains(join(flow, " "), "shower") ? Settings{inflow, "Forcing shower/" + inflow}
                                                 : Settings{inflow};
    }

    /// A disc of water that turns once in 2 pi seconds, as a rigid body. The Coriolis force holds it on its
    /// circles, so the surface is level. The flow is barely subcritical, which allows long steps.
    Settings rotating_basin(const int order, const int nodes)
    {
      return basin() + disc + formula("Initial state", "0", "-y; x") +
             Settings{"Equations/Coriolis=-1",
                      "Bathymetry/Depth=0.12",
                      "Boundary default/Type=wall",
                      "End time=100",
                      concat("Discretization/Order=", order),
                      concat("Mesh/Nodes=", nodes)};
    }

    using Exact = std::function<double(const Vec2 &)>;

    /// The rates at which the errors of the tracers at @p time fall from @p nodes to twice as many intervals.
    std::vector<double> rates_of(const std::function<Settings(int)> &case_with, const int nodes,
                                 const double time, const std::vector<Exact> &exact)
    {
      Discrete coarse(case_with(nodes)), fine(case_with(2 * nodes - 1));
      advance_to(coarse, time);
      advance_to(fine, time);
      const auto error = [&](const Discrete &model, const std::size_t n)
      {
        double sum = 0;
        for_each_wet_node(
          model,
          [&](const Vec2 &at, const double value, const double volume)
          { sum += volume * std::pow(value - exact[n](at), 2); },
          static_cast<int>(n));
        return std::sqrt(sum);
      };
      std::vector<double> rates(exact.size());
      for (std::size_t n = 0; n < rates.size(); ++n)
        rates[n] = std::log2(error(coarse, n) / error(fine, n));
      return rates;
    }
  }

  TEST(Transport, KeepsAConstantABudgetAndARangeThroughAllThatMovesWater)
  {
    std::mt19937 random(2);
    for (const Settings &flow : lively_flows(random))
    {
      const bool reacts = random() % 2 == 0;
      const Settings settings =
        flow + all_water_has(flow, "dye", "2") + all_water_has(flow, "even", "3") +
        Settings{"Tracer even/Initial=3", "Tracer even/Diffusivity=1e-3"} +
        Settings{"Tracer dye/Initial=if(sin(9*x)*sin(8*y) > 0, 1, 0)",
                 concat("Tracer dye/Diffusivity=", random() % 2 * 0.02)} +
        (reacts ? Settings{"Tracer dye/Decay=2", "Tracer dye/Source=1 + sin(5*x + t)"} : Settings{});
      SCOPED_TRACE(join(settings, " | "));
      Discrete model(settings);
      const double before = content_of(model);
      take_steps(model, 20);
      const state::TracerAccount &account = model.level.state().progress.tracers[0];
      EXPECT_NEAR(content_of(model), before + account.inflow + account.forcing, 1e-13 * before);
      EXPECT_GT(range_of(model).first, -1e-3);
      EXPECT_LT(range_of(model).second, reacts ? 2 + 2 * model.level.time() : 2.001);
      EXPECT_NEAR(range_of(model, 1).first, 3, 1e-12);
      EXPECT_NEAR(range_of(model, 1).second, 3, 1e-12);
    }
  }

  TEST(Transport, ChangesNoBitOfTheWaterAndNoneWithTheCut)
  {
    std::mt19937 random(3);
    const std::vector<Settings> flows = lively_flows(random);
    for (std::size_t n = 0; n < flows.size(); n += 4)
    {
      SCOPED_TRACE(join(flows[n], " | "));
      const Settings dyed =
        flows[n] + all_water_has(flows[n], "dye", "2") +
        Settings{"Tracer dye/Initial=if(sin(9*x)*sin(8*y) > 0, 1, 0)", "Tracer dye/Diffusivity=1e-4"};
      Discrete plain(flows[n]), cut(dyed), whole(dyed + Settings{"Discretization/Patch size=64"});
      std::vector<std::vector<double>> elevations, values;
      for (Discrete *model : {&plain, &cut, &whole})
      {
        take_steps(*model, 10);
        elevations.emplace_back();
        for (const NodeState &node : nodes_of(*model))
          elevations.back().push_back(node.elevation);
        if (model == &plain)
          continue;
        values.emplace_back();
        for_each_wet_node(*model, [&](const Vec2 & /*at*/, const double value, double /*volume*/)
                          { values.back().push_back(value); });
        std::sort(values.back().begin(), values.back().end());
      }
      EXPECT_TRUE(elevations[0] == elevations[1]);
      EXPECT_TRUE(values[0] == values[1]);
    }
  }

  /// The hump crosses interfaces. The scheme's rate is one more than half of its order.
  TEST(Transport, ConvergesAtTheRateOfTheScheme)
  {
    const double time = 0.45;
    const Vec2 center =
      0.31 * Vec2{std::cos(time), std::sin(time)} + 0.02 * Vec2{-std::sin(time), std::cos(time)};
    const auto hump = [&](const double diffusivity) -> Exact
    {
      return [&, width = 0.025 + 4 * diffusivity * time](const Vec2 &at)
      { return 0.025 / width * std::exp(-dot(at - center, at - center) / width); };
    };
    for (const auto &[order, carried, diffused] : {std::tuple{2, 2.0, 2.0}, {4, 3.7, 3.9}, {6, 4.1, 4.3}})
    {
      const auto basin_with = [order = order](const int nodes)
      {
        const std::string initial = "/Initial=exp(-((x - 0.31)^2 + (y - 0.02)^2)/0.025)";
        return rotating_basin(order, nodes) + Settings{"Tracer carried" + initial,
                                                       "Tracer diffused" + initial,
                                                       "Tracer diffused/Diffusivity=0.002"};
      };
      const std::vector<double> rates = rates_of(basin_with, 33, time, {hump(0), hump(0.002)});
      EXPECT_NEAR(report(concat("order ", order), rates[0]), carried, 0.05);
      EXPECT_NEAR(report("with diffusion", rates[1]), diffused, 0.05);
    }
  }

  /// On a periodic mesh no closure lowers the rate, and the peaks pass between the nodes.
  TEST(Transport, ConvergesAtItsFullOrderWithoutEdges)
  {
    for (const auto &[order, stated] : {std::pair{4, 4.0}, {6, 5.9}})
    {
      const auto torus = [order = order](const int nodes)
      {
        return basin() + formula("Initial state", "0", "1; 0.5") +
               Settings{"Mesh/Type=mapping",
                        "Mesh/Map=q; r",
                        "Mesh/Periodic=x, y",
                        concat("Mesh/Nodes=", nodes),
                        concat("Discretization/Order=", order),
                        "Tracer dye/Initial=sin(2*pi*x + 0.1)*sin(2*pi*y + 0.2)"};
      };
      const auto waves = [](const Vec2 &at)
      { return std::sin(2 * pi * (at.x - 0.4) + 0.1) * std::sin(2 * pi * (at.y - 0.2) + 0.2); };
      EXPECT_NEAR(report(concat("order ", order), rates_of(torus, 25, 0.4, {waves}).front()), stated, 0.05);
    }
  }

  TEST(Transport, KeepsASlottedCylinderWithinItsRangeOnceRoundABasin)
  {
    for (const int order : {2, 4, 6, 8})
    {
      Discrete model(
        rotating_basin(order, 21) +
        Settings{"Tracer dye/Initial=if(x^2 + (y - 0.5)^2 < 0.09, if(abs(x) < 0.06, y > 0.6, 1), 0)"});
      const double before = content_of(model);
      double excess = 0;
      while (model.level.time() < 2 * pi)
      {
        advance_to(model, model.level.time() + 0.1);
        const auto [lowest, highest] = range_of(model);
        excess = std::max({excess, -lowest, highest - 1});
      }
      EXPECT_LT(report(concat("excess at order ", order), excess), 1e-4);
      EXPECT_GT(report("peak", range_of(model).second), 0.95);
      EXPECT_NEAR(content_of(model), before, 1e-12 * before);
    }
  }

  TEST(Transport, KeepsASharpEdgeWithinARangeThatDecays)
  {
    Discrete model(basin() + formula("Exact solution", "0", "1; 0") +
                   Settings{"Mesh/Nodes=41", "End time=50", "Tracer dye/Initial=abs(x + 25) < 15",
                            "Tracer dye/Decay=0.02"});
    advance_to(model, 50);
    EXPECT_NEAR(range_of(model).second * std::exp(1), 1, 0.01);
  }

  /// The parabola through the lowest nodes touches zero, and the margin for peaks must not go beyond.
  TEST(Transport, KeepsTheSignOfASmoothValley)
  {
    const Discrete model(basin() +
                         Settings{"Tracer above/Initial=(x - 2)^2", "Tracer below/Initial=-(x - 2)^2"});
    EXPECT_EQ(model.level.state().progress.tracers[0].lowest, 0);
    EXPECT_EQ(model.level.state().progress.tracers[1].highest, 0);
  }

  /// In still water the step is the limit of the diffusion, on steep beds, beside land and on beaches.
  TEST(Transport, DiffusesStablyAtItsLongestStep)
  {
    std::mt19937 random(4);
    for (const int order : {2, 4, 6, 8})
      for (const Settings &ground :
           {disc, disc + random_bed(random, true),
            random_mesh(random, 25, 25) + Settings{"Bathymetry/Depth=exp(3*sin(370*x + 290*y))/20"},
            disc + Settings{"Equations/Flooding=true", "Bathymetry/Depth=0.3*sin(5*x)*cos(4*y)"}})
      {
        SCOPED_TRACE(concat(order, ' ', join(ground, " | ")));
        Discrete model(basin() + ground +
                       Settings{concat("Discretization/Order=", order),
                                "Tracer dye/Initial=sin(300*x + 17*sin(400*y))",
                                "Tracer dye/Diffusivity=100"});
        double variance = HUGE_VAL;
        for (int round = 0; round < 4; ++round)
        {
          double now = 0;
          for_each_wet_node(model, [&](const Vec2 & /*at*/, const double value, const double volume)
                            { now += volume * value * value; });
          EXPECT_LT(now, variance);
          variance = now;
          take_steps(model, 10);
        }
      }
  }

  /// The current is three times as fast as the waves, which alone set the step.
  TEST(Transport, StopsWhereItOutrunsTheStepOfTheLinearModel)
  {
    const Settings current = basin() + formula("Initial state", "0", "1; 0") +
                             Settings{"Equations/Model=linear", "Bathymetry/Depth=0.01", "Mesh/Periodic=x",
                                      "End time=200", "Tracer dye/Exact=sin(2*pi*(x - t)/100)"};
    EXPECT_THAT(attempt("", current).errors, HasSubstr("outruns the waves"));
    EXPECT_LT(run("", current + Settings{"Discretization/CFL=0.3"}).summary("error.tracers.dye.max"), 0.01);
  }

  TEST(Transport, RefusesAFixedStepThatDiffusionCannotTake)
  {
    const Outcome outcome =
      attempt("", basin() + Settings{"Tracer dye/Diffusivity=1e4", "Discretization/Time step=0.1"});
    EXPECT_THAT(outcome.errors, AllOf(HasSubstr("`dye`"), HasSubstr("time step of at most")));
  }
}
