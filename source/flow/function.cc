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
      elevation = section.expression("Elevation");
      velocity_is_given = section.has_value("Velocity");
      if (velocity_is_given)
        velocity = section.vector_expression("Velocity");
    }

    State value(const Place &place, const double time) const override
    {
      return {elevation(place.coordinates, time), velocity(place.coordinates, time)};
    }

    bool is_steady() const override { return !elevation.depends_on("t") && !velocity.depends_on("t"); }
    bool has_velocity() const override { return velocity_is_given; }

  private:
    Expression elevation;
    VectorExpression velocity;
    bool velocity_is_given = false;
  };

  RSWE_REGISTER(Function, "function", "Elevation and velocity as formulas.");
}
