// The fused kernel against the plain transcription of the scheme, and against itself under other cuts.

#include <rswe/kernel/instruction_set.h>

#include "support/model.h"
#include "support/oracle.h"

namespace rswe::test
{
  namespace
  {
    template <typename ArrayOf>
    Oracle::Unknowns gather(const Discrete &model, const ArrayOf &array_of)
    {
      const std::array<int, 2> size = model.problem.domain.blocks[0].size;
      Oracle::Unknowns fields;
      for (int c = 0; c < 3; ++c)
      {
        fields[c].resize(size[0] * size[1]);
        for (std::size_t p = 0; p < model.grid.patches.size(); ++p)
        {
          const Box &box = model.grid.patches[p]->tile.box;
          model.grid.patches[p]->for_each_active(
            [&](const int i, const int j)
            { fields[c][box.first[0] + i + (box.first[1] + j) * size[0]] = array_of(p)(c, i, j); });
        }
      }
      return fields;
    }

    Oracle::Unknowns state_of(const Discrete &model)
    {
      return gather(model,
                    [&](const std::size_t p) { return model.level.state()[p].array(state::Array::swept); });
    }

    Oracle::Unknowns tendency_of(Discrete &model)
    {
      model.evaluate();
      return gather(model, [&](const std::size_t p) { return model.equations.increment(p); });
    }

    void expect_oracle(const Settings &settings, const double dissipation, std::mt19937 &random)
    {
      SCOPED_TRACE(join(settings, " | "));
      Discrete model(
        basin() + settings + formula("Initial state", "0.1*sin(3*x)", "cos(2*y); x/2") +
        Settings{"Equations/Coriolis=2 + y", concat("Discretization/Dissipation=", dissipation)});
      const Oracle::Unknowns initial = state_of(model);
      model.randomize(random);

      const Oracle oracle(model.problem);
      const Oracle::Unknowns state = state_of(model), found = tendency_of(model);
      const Oracle::Unknowns waves = oracle.tendency(state),
                             damping = oracle.dissipation(dissipation, initial, state);
      for (int c = 0; c < 3; ++c)
      {
        // The coefficients of the dissipation are kept in single precision.
        const double tolerance = 1e-11 * std::abs(waves[c]).max() + 3e-7 * std::abs(damping[c]).max();
        EXPECT_LE(std::abs(found[c] - waves[c] - damping[c]).max(), tolerance) << "unknown " << c;
        EXPECT_FALSE(std::isnan(found[c].sum()));
      }
    }
  }

  TEST(Kernel, MatchesTheOracle)
  {
    std::mt19937 random(1);
    const auto below = [&](const unsigned int end) { return static_cast<int>(random() % end); };
    for (const std::string &instruction_set : kernel::instruction_sets())
      for (const int order : {2, 4, 6, 8})
        for (const char *model : {"nonlinear", "linear", "advected"})
          for (int variant = 0; variant < 6; ++variant)
          {
            const bool is_advected = std::string(model) == "advected";
            Settings settings =
              random_mesh(random, 16 + below(75), 16 + below(45)) +
              Settings{concat("Discretization/Order=", order),
                       "Discretization/Instruction set=" + instruction_set,
                       variant % 2 == 0 ? "Discretization/Patch size=16" : "Discretization/Patch size=",
                       concat("Mesh/Periodic=", std::array{"", "x", "y", "x, y", "", ""}[variant])};
            settings =
              settings +
              (is_advected ? Settings{"Equations/Model=linear", "Equations/Background velocity=1.5; -2"}
                           : random_bed(random, below(2) == 0) + Settings{concat("Equations/Model=", model)});
            expect_oracle(settings, below(2) == 0 ? 0.3 : 0, random);
          }
  }

  TEST(Kernel, MatchesTheOracleOnTheSmallestBlocks)
  {
    std::mt19937 random(2);
    for (const int order : {2, 4, 6, 8})
      for (const int extra : {0, 1})
      {
        const int nodes = sbp::Derivative::minimum_size(order, false) + extra,
                  around = sbp::Derivative::minimum_size(order, true) + 1 + extra;
        expect_oracle({concat("Discretization/Order=", order), concat("Mesh/Nodes=", nodes),
                       "Mesh/Lower corner=0, 0", "Mesh/Upper corner=1, 2"},
                      0.3, random);
        expect_oracle({concat("Discretization/Order=", order), concat("Mesh/Nodes=", around),
                       "Mesh/Lower corner=0, 0", "Mesh/Upper corner=1, 2", "Mesh/Periodic=x, y"},
                      0.3, random);
      }
  }

  TEST(Kernel, MatchesTheOracleAroundContinents)
  {
    std::mt19937 random(4);
    for (const std::string &instruction_set : kernel::instruction_sets())
      for (const int order : {2, 4, 6, 8})
        for (const double dissipation : {0., 0.3})
          expect_oracle({concat("Discretization/Order=", order),
                         "Discretization/Instruction set=" + instruction_set,
                         order % 4 == 0 ? "Discretization/Patch size=48, 30" : "Discretization/Patch size=",
                         "Mesh/Nodes=99, 60", "Mesh/Lower corner=0, 0", "Mesh/Upper corner=1, 1",
                         "Bathymetry/Land depth=0.5", "Bathymetry/Depth=1 + 2*sin(7*x + 2*y)*cos(6*y - 1)"},
                        dissipation, random);
  }

  TEST(Kernel, ForgetsWhatAFailedSweepLeftInItsScratch)
  {
    std::mt19937 random(5);
    for (const int order : {2, 4, 6, 8})
      for (const double dissipation : {0., 0.3})
        for (const char *cut : {"", "16"})
        {
          std::fill_n(static_cast<double *>(kernel::scratch_of_thread<Real>(Precision::doubles)),
                      kernel::scratch_bytes<Real> / sizeof(double), NAN);
          expect_oracle(
            random_mesh(random, 59, 35) + random_bed(random, true) +
              Settings{concat("Discretization/Order=", order), concat("Discretization/Patch size=", cut)},
            dissipation, random);
        }
  }

  TEST(Kernel, GivesTheSameBitsForEveryCut)
  {
    std::mt19937 random(3);
    for (const int order : {2, 4, 6, 8})
    {
      const Settings settings = basin() + random_mesh(random, 77, 70) +
                                formula("Initial state", "0.1*sin(3*x)", "cos(2*y); x/2") +
                                Settings{concat("Discretization/Order=", order),
                                         "Bathymetry/Depth=2*sin(9*x)*sin(7*y) + 1",
                                         "Bathymetry/Land depth=0.5",
                                         "Forcing a/Type=manning",
                                         "Forcing a/Coefficient=0.03",
                                         "Forcing b/Type=function",
                                         "Forcing b/Potential=x*y",
                                         "Forcing b/Mass=x"};
      Discrete whole(settings);
      const Oracle::Unknowns expected = tendency_of(whole);
      for (const char *cut : {"16", "24, 31", "40, 17"})
      {
        Discrete pieces(settings + Settings{concat("Discretization/Patch size=", cut)});
        EXPECT_GT(pieces.grid.patches.size(), 3U);
        const Oracle::Unknowns found = tendency_of(pieces);
        for (int c = 0; c < 3; ++c)
          EXPECT_EQ(std::abs(found[c] - expected[c]).sum(), 0) << "order " << order << ", cut " << cut;
      }
    }
  }

  TEST(Kernel, StepsToTheSameBitsOnJoinedBlocksForEveryCutAndWidthOfPack)
  {
    const Settings disc = basin() + formula("Initial state", "0.1*sin(3*x + y)", "cos(2*y)/3; x/5") +
                          Settings{"Mesh/Type=generator",
                                   "Mesh/Name=hyper_ball",
                                   "Mesh/Arguments=0, 0 : 1 : false",
                                   "Mesh/Nodes=53",
                                   "End time=0.02",
                                   "Discretization/Dissipation=0.2",
                                   "Output/Gauges=a: 0.29, 0.3; b: -0.7, 0.68; c: 0.1, -0.5"};
    const std::string expected = read_file(run("", disc).path("gauges.csv"));
    for (const std::string &instruction_set : kernel::instruction_sets())
      for (const char *cut : {"16", "24, 53"})
        if (instruction_set != "baseline" || kernel::instruction_sets().size() == 1)
        {
          const Settings variant = {"Discretization/Instruction set=" + instruction_set,
                                    concat("Discretization/Patch size=", cut)};
          EXPECT_EQ(read_file(run("", disc + variant).path("gauges.csv")), expected) << join(variant, " | ");
        }
  }

  TEST(Kernel, DragFollowsItsFormula)
  {
    for (const double depth : {1e-3, 0.7, 30., 9000.})
    {
      Discrete model(channel(1, 9) + formula("Initial state", "0", "0.03; -0.04") +
                     Settings{"Mesh/Periodic=x, y", concat("Bathymetry/Depth=", depth),
                              "Forcing a/Type=manning", "Forcing a/Coefficient=0.03",
                              "Forcing b/Type=quadratic drag", "Forcing b/Coefficient=0.002",
                              "Forcing c/Type=linear drag", "Forcing c/Coefficient=1e-9"});
      const double rate = 1e-9 + 0.05 * (0.002 / depth + 9.81 * 0.03 * 0.03 / std::pow(depth, 4. / 3));
      EXPECT_NEAR(tendency_of(model)[1][0], -rate * state_of(model)[1][0], 1e-14 * rate + 1e-17);
    }
  }

  TEST(Kernel, OperatorsSumByPartsAndDifferentiatePolynomials)
  {
    constexpr int size = 21;
    for (const int order : {2, 4, 6, 8})
    {
      const sbp::Derivative d(order, size, false);
      for (int i = 0; i < size; ++i)
      {
        for (int j = 0; j < size; ++j)
          EXPECT_NEAR(d.weight(i) * d.coefficient(i, j - i) + d.weight(j) * d.coefficient(j, i - j),
                      i != j          ? 0
                      : i == 0        ? -1
                      : i == size - 1 ? 1
                                      : 0,
                      1e-15);
        for (int degree = 0; degree <= (d.is_closure(i) ? order / 2 : order); ++degree)
        {
          double sum = 0;
          for (int k = -d.reach_back(i); k <= d.reach_ahead(i); ++k)
            sum += d.coefficient(i, k) * std::pow(k / 8., degree);
          EXPECT_NEAR(sum, degree == 1 ? 1. / 8 : 0, 1e-15)
            << "order " << order << ", row " << i << ", degree " << degree;
        }
      }
    }
  }
}
