#include <rswe/boundary/interface.h>

namespace rswe::boundary
{
  class Elevation : public Pointwise<Elevation>
  {
  public:
    template <typename Number>
    Penalty<Number> nonlinear(const Trace<Number> &inner, const Trace<double> &data) const
    {
      const Number s_n = inner.u_n < 0 ? Number(inner.bernoulli() - data.bernoulli())
                                       : Number(inner.gravity * (inner.elevation - data.elevation));
      return {inflow_part(inner.u_n) * s_n / inner.gravity, s_n, tangential_penalty(inner, data)};
    }

    double reflection(const WaveSpeeds &lambda) const override
    {
      return lambda.u_n < 0 ? lambda.outgoing / lambda.incoming : -1;
    }
  };

  RSWE_REGISTER(Elevation, "elevation",
                "Imposes the elevation at outflow and the head at inflow. It reflects waves, and is stable "
                "in all subcritical flow.");
}
