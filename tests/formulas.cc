// Formulas that are taken apart for speed, against the parser's value of the whole.

#include <rswe/base/formula_text.h>
#include <rswe/base/separated_expression.h>

#include <random>

#include "support/run.h"

namespace rswe::test
{
  namespace
  {
    Expression parse(const std::string &text)
    {
      return {text, {"x", "y", "t"}, {{"e", 2.5}, {"a1e", 0.75}}, {}};
    }

    std::vector<double> sample(const std::string &text, const std::vector<Place> &places, const double time)
    {
      const SeparatedExpression formula(parse(text));
      std::vector<double> values(places.size());
      const auto sampler = formula.sampler(places);
      sampler->evaluate(time, 0, 1, values.data());
      sampler->evaluate(time, 1, places.size() - 1, values.data() + 1);
      return values;
    }

    const std::vector<Place> places = {{{0.7, 1.3}}, {{1.1, 0.6}}, {{0.9, 0.8}}};
  }

  TEST(Formulas, KeepTheirValuesWhenTakenApart)
  {
    const std::vector<std::string> values = {"x",
                                             "y",
                                             "t",
                                             "2",
                                             "1.e-1",
                                             ".5E+0",
                                             "e",
                                             "a1e",
                                             "cos(t)",
                                             "sin (x)",
                                             "(x + t)",
                                             "-t",
                                             "-x^2",
                                             "2^-t",
                                             "y^t",
                                             "min(t, 3)",
                                             "(t - 2)",
                                             "if(x > 1, y, -2)",
                                             "(t > 1 ? 2 : 3)"};
    const std::vector<std::string> operators = {"+", "-", " - ", "*", " * ", "/"},
                                   rare = {" > ", " && ", " < 1 ? 2 : "};
    std::mt19937 random(1);
    const auto any = [&](const std::vector<std::string> &choices)
    { return choices[random() % choices.size()]; };
    for (int trial = 0; trial < 400; ++trial)
    {
      std::string text = any(values);
      for (unsigned int n = random() % (trial % 20 == 0 ? 60 : 7); n > 0; --n)
        text += (random() % 40 == 0 ? any(rare) : any(operators)) + any(values);
      const Expression whole = parse(text);
      for (const double time : {0.45, 1.2})
      {
        const std::vector<double> found = sample(text, places, time);
        for (std::size_t p = 0; p < places.size(); ++p)
          ASSERT_NEAR(found[p], whole(places[p].coordinates, time), 1e-12 * (10 + std::abs(found[p])))
            << text;
      }
    }
  }

  TEST(Formulas, AreTakenApartOutsideParenthesesOnly)
  {
    std::string found;
    for (const std::vector<Factor> &term : sum_of_products("-2e-3*sin(x - t)/t^-2 - (x + 1)"))
    {
      for (const auto &[operation, text] : term)
        found += concat(operation, '[', trim(text), ']');
      found += ';';
    }
    EXPECT_EQ(found, "*[-2e-3]*[sin(x - t)]/[t^-2];*[-1]*[(x + 1)];");
  }

  TEST(Formulas, AreNotRefusedForWhatOnlyTheirPartsDo)
  {
    EXPECT_NEAR(sample("exp(400*x)*exp(-700 - t)*exp(500*y)", places, 2)[1] / std::exp(440 - 702 + 300), 1,
                1e-12);
    for (const int pairs : {398, 499, 2400})
    {
      std::string text = "0*t";
      for (int n = 0; n < pairs; ++n)
        text += "-x-y";
      EXPECT_NEAR(sample(text, places, 2)[0], -2 * pairs, 1e-9);
    }
  }

  TEST(Formulas, StillSayWhereTheyAreNotFinite)
  {
    for (const auto &[text, where] : {std::pair{"t*sqrt(1 - x)", "x = 1.1"},
                                      {"x*sqrt(1 - t)", "t = 2"},
                                      {"exp(400*x)*exp(200*t)", "x = 1.1, y = 0.6, t = 2"}})
      EXPECT_THAT([text = text] { sample(text, places, 2); },
                  testing::ThrowsMessage<InputError>(HasSubstr(where)));
  }
}
