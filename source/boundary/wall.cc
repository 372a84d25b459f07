#include <rswe/boundary/interface.h>

namespace rswe::boundary
{
  class Wall : public Pointwise<Wall>
  {
  public:
    template <typename Number>
    Penalty<Number> nonlinear(const Trace<Number> &inner, const Trace<double> & /*data*/) const
    {
      return wall_penalty(inner);
    }

    double reflection(const WaveSpeeds &lambda) const override { return -lambda.outgoing / lambda.incoming; }
    bool is_closed() const override { return true; }
  };

  RSWE_REGISTER(Wall, "wall", "A free-slip wall.");
}
