#include <rswe/base/smooth_in_time.h>
#include <rswe/forcing/interface.h>
#include <rswe/forcing/time_scale.h>
#include <rswe/input/separated_expression.h>

namespace rswe::forcing
{
  class Function : public Interface, public SmoothInTime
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
      declare_time_scale(section);
    }

    void parse_parameters(const Section &section) override
    {
      has_mass = section.has_value("Mass");
      present.source = has_mass || section.has_value("Acceleration");
      present.potential = section.has_value("Potential");
      const Expression mass = section.has_value("Mass") ? section.expression("Mass") : Expression();
      const VectorExpression acceleration =
        section.has_value("Acceleration") ? section.vector_expression("Acceleration") : VectorExpression();
      formulas = {mass, acceleration.x, acceleration.y,
                  present.potential ? section.expression("Potential") : Expression()};
      promised = read_time_scale(section, context(), is_steady());
    }

    Parts parts() const override { return present; }
    bool is_tidal() const override { return true; }
    bool adds_water() const override { return has_mass; }

    Source value(const Place &place, const double time) const override
    {
      return to_source(values_of(formulas, place, time));
    }

    std::unique_ptr<Sampler<Source>> sampler(const std::vector<Place> &places) const override
    {
      return sample_formulas<Source>(formulas, places, [](double /*time*/) { return to_source; });
    }

    bool is_steady() const override { return are_steady(formulas); }
    Smoothness smoothness(double /*time*/) const override { return promised; }

  private:
    static Source to_source(const std::array<double, 4> &values)
    {
      return {values[0], {values[1], values[2]}, {}, values[3]};
    }

    Parts present;
    bool has_mass = false;
    std::array<SeparatedExpression, 4> formulas;
    Smoothness promised;
  };

  RSWE_REGISTER(Function, "function", "Source terms as formulas.");
}
