#pragma once

#include <rswe/flow/interface.h>

namespace rswe::flow
{
  /// A flow with the entry `Buoyancy`. A derived class calls these two functions from its own.
  class Buoyant : public Interface
  {
  public:
    static void declare_parameters(Section &section);
    void parse_parameters(const Section &section) override;

    /// Null if the entry is empty. A value that is not positive is an error that points at the entry.
    const Field<double> *buoyancy() const override { return formula.get(); }

  private:
    std::shared_ptr<const Field<double>> formula;
  };
}
