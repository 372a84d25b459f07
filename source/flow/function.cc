#include <rswe/flow/buoyant.h>
#include <rswe/input/formula_text.h>
#include <rswe/input/separated_expression.h>

namespace rswe::flow
{
  class Function : public Buoyant
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Elevation", "0", "The surface above its level at rest, as a formula in x, y and t.");
      section.declare(
        "Velocity", "",
        "Two formulas separated by `;`. Without them the water is still, except that as boundary data the "
        "elevation above the mean level is that of an incoming wave.");
      section.declare("Mean level", "",
                      "The level on which such a wave comes in, as a formula in x, y and t. By default the "
                      "terms of `Elevation` that have no t, unless the elevation starts from zero.");
      Buoyant::declare_parameters(section);
    }

    void parse_parameters(const Section &section) override
    {
      Buoyant::parse_parameters(section);
      const Expression elevation = section.expression("Elevation");
      velocity_is_given = section.has_value("Velocity");
      const VectorExpression velocity =
        velocity_is_given ? section.vector_expression("Velocity") : VectorExpression();
      formulas = {elevation, velocity.x, velocity.y};
      if (section.has_value("Mean level"))
        mean.emplace(section.expression("Mean level"));
      else if (!velocity_is_given && elevation.depends_on("t"))
        mean = usual_mean_level(elevation);
    }

    State value(const Place &place, const double time) const override
    {
      return to_state(values_of(formulas, place, time));
    }

    std::unique_ptr<Sampler<State>> sampler(const std::vector<Place> &places) const override
    {
      return sample_formulas<State>(formulas, places, [](double /*time*/) { return to_state; });
    }

    bool is_steady() const override { return are_steady(formulas); }
    bool has_velocity() const override { return velocity_is_given; }
    const Field<double> *mean_level() const override { return mean ? &*mean : nullptr; }

  private:
    static State to_state(const std::array<double, 3> &values) { return {values[0], {values[1], values[2]}}; }

    std::optional<SeparatedExpression> usual_mean_level(const Expression &elevation) const
    {
      const std::string terms = terms_without("t", elevation.text());
      if (terms.empty())
        return std::nullopt;
      const Expression steady = elevation.with_text(terms);

      // A formula such as 1 + tanh(t - 9) has a steady term, but is a wave on a sea at zero.
      const auto [lower, upper] = context().extent;
      double at_start = 0, of_terms = 0;
      for (const Vec2 &at :
           {lower, upper, Vec2{lower.x, upper.y}, Vec2{upper.x, lower.y}, 0.5 * (lower + upper)})
      {
        at_start = std::fmax(at_start, std::abs(elevation.unchecked(at, context().start_time)));
        of_terms = std::fmax(of_terms, std::abs(steady.unchecked(at, 0)));
      }
      return at_start < of_terms / 10 ? std::nullopt : std::optional<SeparatedExpression>(steady);
    }

    std::array<SeparatedExpression, 3> formulas;
    bool velocity_is_given = false;
    std::optional<SeparatedExpression> mean;
  };

  RSWE_REGISTER(Function, "function", "Elevation, velocity and buoyancy as formulas.");
}
