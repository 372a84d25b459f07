#include <rswe/boundary/interface.h>

namespace my_plugins
{
  using namespace rswe::boundary;

  /// A porous wall: the discharge through it grows with the head behind it, F = porosity (h / c) G_n.
  class Absorber : public Pointwise<Absorber>
  {
  public:
    static void declare_parameters(rswe::Section &section)
    {
      section.declare("Porosity", "1", "0 is a wall, and 1 lets out a wave that meets it head on.");
    }

    void parse_parameters(const rswe::Section &section) override
    {
      porosity = section.non_negative("Porosity");
    }

    /// A template, so that `check` and `spectrum` can differentiate it.
    template <typename Number>
    Penalty<Number> nonlinear(const Trace<Number> &inner, const Trace<double> &data) const
    {
      const Number impedance = inner.wave_speed() / inner.depth();
      const Number excess =
        (inner.mass_flux() - porosity * (inner.bernoulli() - data.bernoulli()) / impedance) / (1 + porosity);
      return {excess, -impedance * excess, tangential_penalty(inner, data)};
    }

    double reflection(const WaveSpeeds &lambda) const override
    {
      return lambda.outgoing / lambda.incoming * (porosity - 1) / (porosity + 1);
    }

  private:
    double porosity = 1;
  };

  RSWE_REGISTER(Absorber, "absorber", "A porous wall that reflects a part of each wave.");
}
