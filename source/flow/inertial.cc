#include <rswe/flow/interface.h>

namespace rswe::flow
{
  class Inertial : public Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Velocity", "0; 0", "The velocity at t = 0, as two formulas in x and y.");
      section.declare("Elevation", "0", "An elevation that is added, as a formula in x, y and t.");
    }

    void parse_parameters(const Section &section) override
    {
      velocity = section.vector_expression("Velocity", {"x", "y"});
      elevation = section.expression("Elevation");
    }

    State value(const Place &place, const double time) const override
    {
      const Vec2 u = velocity(place.coordinates);
      const double angle = context().coriolis(place.coordinates) * time;
      return {elevation(place.coordinates, time), std::cos(angle) * u + std::sin(angle) * Vec2{u.y, -u.x}};
    }

  private:
    VectorExpression velocity;
    Expression elevation;
  };

  RSWE_REGISTER(Inertial, "inertial", "A uniform current that turns under rotation, clockwise for f > 0.");
}
