#include <rswe/forcing/interface.h>

namespace rswe::forcing
{
  class Function : public Interface
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Mass", "",
                      "Added to the rate of change of the elevation, in m/s: a formula in x, y and t.");
      section.declare("Acceleration", "",
                      "Added to the rate of change of the velocity, in m/s^2: two formulas.");
      section.declare("Potential", "",
                      "A potential in m^2/s^2, such as the tide's. The water accelerates down its gradient.");
    }

    void parse_parameters(const Section &section) override
    {
      present.source = section.has_value("Mass") || section.has_value("Acceleration");
      present.potential = section.has_value("Potential");
      if (section.has_value("Mass"))
        mass = section.expression("Mass");
      if (section.has_value("Acceleration"))
        acceleration = section.vector_expression("Acceleration");
      if (present.potential)
        potential = section.expression("Potential");
    }

    Parts parts() const override { return present; }

    Source value(const Place &place, const double time) const override
    {
      const Vec2 &at = place.coordinates;
      return {mass(at, time), acceleration(at, time), {}, potential(at, time)};
    }

    bool is_steady() const override
    {
      return !mass.depends_on("t") && !acceleration.depends_on("t") && !potential.depends_on("t");
    }

  private:
    Parts present;
    Expression mass;
    VectorExpression acceleration;
    Expression potential;
  };

  RSWE_REGISTER(Function, "function", "Source terms as formulas.");
}
