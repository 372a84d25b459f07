#include <rswe/base/separated_expression.h>
#include <rswe/flow/interface.h>

namespace rswe::flow
{
  class Function : public Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Elevation", "0", "The surface above its level at rest, as a formula in x, y and t.");
      section.declare(
        "Velocity", "",
        "Two formulas separated by `;`. Without them the water is still, except that as boundary data the "
        "elevation is that of an incoming wave.");
    }

    void parse_parameters(const Section &section) override
    {
      const Expression elevation = section.expression("Elevation");
      velocity_is_given = section.has_value("Velocity");
      const VectorExpression velocity =
        velocity_is_given ? section.vector_expression("Velocity") : VectorExpression();
      formulas = {elevation, velocity.x, velocity.y};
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

  private:
    static State to_state(const std::array<double, 3> &values) { return {values[0], {values[1], values[2]}}; }

    std::array<SeparatedExpression, 3> formulas;
    bool velocity_is_given = false;
  };

  RSWE_REGISTER(Function, "function", "Elevation and velocity as formulas.");
}
