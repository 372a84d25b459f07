#include <rswe/input/formula_text.h>
#include <rswe/input/separated_expression.h>

#include <cmath>
#include <utility>

namespace rswe
{
  namespace
  {
    bool depends_on_place(const Expression &formula)
    {
      return formula.depends_on("x") || formula.depends_on("y");
    }
  }

  class SeparatedExpression::AtPlaces : public Sampler<double>
  {
  public:
    AtPlaces(const SeparatedExpression &formula, const std::vector<Place> &places) : formula(formula)
    {
      for (const Product &product : formula.products)
      {
        std::vector<double> &kept = of_places.emplace_back();
        if (!depends_on_place(product.of_place))
          continue;
        kept.reserve(places.size());
        for (const Place &place : places)
          kept.push_back(formula.is_steady() ? product.of_place(place.coordinates)
                                             : product.of_place.unchecked(place.coordinates, 0));
      }
      if (formula.is_steady())
        return;
      coordinates.reserve(places.size());
      for (const Place &place : places)
        coordinates.push_back(place.coordinates);
    }

    void evaluate(const double time, const std::size_t first, const std::size_t count,
                  double *values) const override
    {
      // A patch asks for its places in many parts, and the parser costs more than a part does.
      if (std::exchange(time_of_factors, time) != time)
        find_factors(time);
      std::fill_n(values, count, 0);
      for (std::size_t p = 0; p < of_places.size(); ++p)
      {
        const double factor = factors[p];
        if (of_places[p].empty())
        {
#pragma omp simd
          for (std::size_t n = 0; n < count; ++n)
            values[n] += factor;
          continue;
        }
        const double *const kept = of_places[p].data() + first;
#pragma omp simd
        for (std::size_t n = 0; n < count; ++n)
          values[n] += factor * kept[n];
      }
      if (formula.is_steady())
        return;

      for (std::size_t n = 0; n < count; ++n)
      {
        if (formula.rest)
          values[n] += formula.rest->unchecked(coordinates[first + n], time);
        // The whole formula either avoids what went wrong in a part, or reports it.
        if (!std::isfinite(values[n]))
          values[n] = formula.whole(coordinates[first + n], time);
      }
    }

  private:
    void find_factors(const double time) const
    {
      factors.resize(of_places.size());
      for (std::size_t p = 0; p < factors.size(); ++p)
        factors[p] = formula.products[p].of_time.unchecked({}, time) *
                     (of_places[p].empty() ? formula.products[p].of_place() : 1);
    }

    const SeparatedExpression &formula;
    /// For each product. Empty if that is the same everywhere.
    std::vector<std::vector<double>> of_places;
    /// Empty for a steady formula.
    std::vector<Vec2> coordinates;
    /// For each product, the part of it that is the same everywhere.
    mutable std::vector<double> factors;
    mutable double time_of_factors = NAN;
  };

  SeparatedExpression::SeparatedExpression(const Expression &whole) : whole(whole)
  {
    const Expression one("1", {}, {}, {});
    if (!whole.depends_on("t"))
      products.push_back({whole, one});
    else if (!depends_on_place(whole))
      products.push_back({one, whole});
    else
      separate();
  }

  void SeparatedExpression::separate()
  {
    // Each product keeps a number for each place. A part may be six times as long as the whole, and must stay
    // within the limit for formulas.
    constexpr std::size_t most_products = 16, longest_text = 1600;
    rest = whole;
    if (whole.text().size() > longest_text)
      return;

    std::string others;
    for (const std::vector<Factor> &term : sum_of_products(whole.text()))
    {
      std::string of_place = "1", of_time = "1", all = "1";
      bool is_product = products.size() < most_products;
      for (const auto &[operation, text] : term)
      {
        const std::set<std::string> names = names_in(text);
        const bool has_time = names.count("t") > 0;
        is_product = is_product && !(has_time && names.count("x") + names.count("y") > 0);
        const std::string factor = operation + ('(' + text + ')');
        (has_time ? of_time : of_place) += factor;
        all += factor;
      }
      if (is_product)
        products.push_back({whole.with_text(of_place), whole.with_text(of_time)});
      else
        others += (others.empty() ? "" : "+") + all;
    }
    if (others.empty())
      rest.reset();
    else if (!products.empty())
      rest = whole.with_text(others);
  }

  std::unique_ptr<Sampler<double>> SeparatedExpression::sampler(const std::vector<Place> &places) const
  {
    return std::make_unique<AtPlaces>(*this, places);
  }
}
