#include <rswe/flow/buoyant.h>

namespace rswe::flow
{
  class Rest : public Buoyant
  {
  public:
    State value(const Place & /*place*/, double /*time*/) const override { return {}; }
    bool is_steady() const override { return true; }
  };

  RSWE_REGISTER(Rest, "rest", "Still water at elevation zero.");
}
