#include <rswe/base/text.h>
#include <rswe/flow/buoyancy_formula.h>

namespace rswe::flow
{
  class BuoyancyFormula::AtPlaces : public Sampler<double>
  {
  public:
    AtPlaces(const BuoyancyFormula &whole, const std::vector<Place> &places)
      : whole(whole), unchecked(whole.formula.sampler(places)), places(places)
    {
    }

    void evaluate(const double time, const std::size_t first, const std::size_t count,
                  double *values) const override
    {
      unchecked->evaluate(time, first, count, values);
      for (std::size_t n = 0; n < count; ++n)
        if (values[n] <= whole.least)
          whole.refuse(values[n], places[first + n], time);
    }

  private:
    const BuoyancyFormula &whole;
    std::unique_ptr<Sampler<double>> unchecked;
    std::vector<Place> places;
  };

  void BuoyancyFormula::declare_parameters(Section &section)
  {
    section.declare(
      "Buoyancy", "",
      "For the thermal model: the buoyancy of the water in m/s^2, as a positive formula in x, y "
      "and t. By default g.");
  }

  std::unique_ptr<BuoyancyFormula> BuoyancyFormula::read(const Section &section, const Context &context)
  {
    if (!section.has_value("Buoyancy"))
      return nullptr;
    if (context.model != Model::thermal)
      section.refuse("Buoyancy", "only the thermal model has a buoyancy",
                     "Set `Equations/Model = thermal`, or leave the entry empty.");
    return std::make_unique<BuoyancyFormula>(section, context);
  }

  BuoyancyFormula::BuoyancyFormula(const Section &section, const Context &context)
    : formula(section.expression("Buoyancy")),
      origin(section.origin("Buoyancy")),
      surface(context.surface),
      least(1e-12 * context.gravity)
  {
  }

  double BuoyancyFormula::value(const Place &place, const double time) const
  {
    const double buoyancy = formula.value(place, time);
    if (buoyancy <= least)
      refuse(buoyancy, place, time);
    return buoyancy;
  }

  std::unique_ptr<Sampler<double>> BuoyancyFormula::sampler(const std::vector<Place> &places) const
  {
    return std::make_unique<AtPlaces>(*this, places);
  }

  void BuoyancyFormula::refuse(const double buoyancy, const Place &place, const double time) const
  {
    throw InputError(
      origin,
      concat("the buoyancy is ", buoyancy, " at ", surface.describe(place.coordinates),
             is_steady() ? "" : concat(" and t = ", time),
             buoyancy > 0 ? ", which is lost in the round-off of g" : ", and must be positive"),
      "It takes the place of g, so give all of it and not its anomaly, as in `g*(1 + 0.1*x)`.");
  }
}
