#include <rswe/boundary/interface.h>

namespace rswe::boundary
{
  /// The paper's equations 4.3 and 4.4, with the penalty of equation 5.25.
  class General : public Pointwise<General>
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Reflection", "",
                      "The linear reflection coefficient gamma. In the nonlinear model it sets the alpha and "
                      "beta that have it at rest.");
      section.declare("Alpha", "", "In place of `Reflection`: the weight of the head, not negative.");
      section.declare("Beta", "", "The weight of the discharge, not negative.");
    }

    void parse_parameters(const Section &section) override
    {
      const bool has_weights = section.has_value("Alpha") || section.has_value("Beta");
      if (has_weights == section.has_value("Reflection"))
        section.refuse("Reflection",
                       has_weights ? "`Alpha` or `Beta` is set as well" : "the condition has no coefficients",
                       "Set either `Reflection`, or `Alpha` and `Beta`.");
      if (has_weights)
      {
        alpha = section.non_negative("Alpha");
        beta = section.non_negative("Beta");
        if (alpha + beta == 0)
          section.refuse("Beta", "`Alpha` is zero too, so nothing is imposed", "Make one of them positive.");
      }
      else
      {
        gamma = section.number("Reflection");
        alpha = 1 - *gamma;
        beta = 1 + *gamma;
      }

      if (context().model == Model::linear)
        return;
      if (alpha < 0 || beta < 0)
        section.refuse("Reflection", "no nonlinear condition reflects more than it receives",
                       "Choose a value from -1 to 1.");
      if (is_published() && alpha * beta == 0)
        section.refuse("Penalty", "this penalty divides by both alpha and beta",
                       "Use `upwind`, or the type `mass flux` or `bernoulli`.");
    }

    template <typename Number>
    Penalty<Number> nonlinear(const Trace<Number> &inner, const Trace<double> &data) const
    {
      const double b = flux_weight(inner.rest_depth, inner.gravity);
      const Number rho =
        alpha * (inner.bernoulli() - data.bernoulli()) - b * (inner.mass_flux() - data.mass_flux());
      if (is_published())
        return {-rho / (2 * b), rho / (2 * alpha), tangential_penalty(inner, data)};

      const Number c = inner.wave_speed();
      const Number scaled = rho / (alpha * c + b * inner.depth());
      return {-inner.depth() * scaled, c * scaled, tangential_penalty(inner, data)};
    }

    double reflection(const WaveSpeeds &lambda) const override
    {
      if (gamma && context().model == Model::linear)
        return *gamma;
      const double gravity =
        context().model == Model::thermal ? lambda.c * lambda.c / lambda.depth : context().gravity;
      const double head = alpha * lambda.c, flux = flux_weight(lambda.depth, gravity) * lambda.depth;
      return lambda.outgoing / lambda.incoming * (head - flux) / (head + flux);
    }

    bool admits_waves() const override { return beta != 0; }

  private:
    /// With `Reflection`, beta follows the depth so that alpha c : beta H stays the same.
    double flux_weight(const double depth, const double gravity) const
    {
      return gamma ? beta * std::sqrt(gravity / depth) : beta;
    }

    std::optional<double> gamma;
    double alpha = 0;
    double beta = 0;
  };

  RSWE_REGISTER(General, "general",
                "Imposes alpha G_n - beta h u_n, a blend of `bernoulli` and `mass flux`.");
}
