#pragma once

#include <rswe/base/context.h>
#include <rswe/base/parameters.h>
#include <rswe/input/separated_expression.h>

namespace rswe::flow
{
  /// The entry `Buoyancy` of a flow. A value that is not positive is an error that points at the entry.
  class BuoyancyFormula : public Field<double>
  {
  public:
    static void declare_parameters(Section &section);

    /// Null if the entry is empty.
    static std::unique_ptr<BuoyancyFormula> read(const Section &section, const Context &context);

    BuoyancyFormula(const Section &section, const Context &context);

    double value(const Place &place, double time) const override;
    bool is_steady() const override { return formula.is_steady(); }
    std::unique_ptr<Sampler<double>> sampler(const std::vector<Place> &places) const override;

  private:
    class AtPlaces;

    [[noreturn]] void refuse(double buoyancy, const Place &place, double time) const;

    SeparatedExpression formula;
    Origin origin;
    Surface surface;
    /// The state holds the buoyancy relative to g, so one as small as this would keep few digits.
    double least;
  };
}
