#include <rswe/base/text.h>
#include <rswe/flow/buoyant.h>
#include <rswe/input/separated_expression.h>

namespace rswe::flow
{
  namespace
  {
    /// A formula that refuses the values that no buoyancy can have.
    class BuoyancyFormula : public Field<double>
    {
    public:
      BuoyancyFormula(const Section &section, const Context &context)
        : formula(section.expression("Buoyancy")),
          origin(section.origin("Buoyancy")),
          surface(context.surface),
          least(1e-12 * context.gravity)
      {
      }

      double value(const Place &place, const double time) const override
      {
        const double buoyancy = formula.value(place, time);
        require_usable(buoyancy, place, time);
        return buoyancy;
      }

      bool is_steady() const override { return formula.is_steady(); }

      std::unique_ptr<Sampler<double>> sampler(const std::vector<Place> &places) const override
      {
        return std::make_unique<AtPlaces>(*this, places);
      }

    private:
      class AtPlaces : public Sampler<double>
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
            whole.require_usable(values[n], places[first + n], time);
        }

      private:
        const BuoyancyFormula &whole;
        std::unique_ptr<Sampler<double>> unchecked;
        std::vector<Place> places;
      };

      void require_usable(const double buoyancy, const Place &place, const double time) const
      {
        if (buoyancy <= least)
          throw InputError(
            origin,
            concat("the buoyancy is ", buoyancy, " at ", surface.describe(place.coordinates),
                   is_steady() ? "" : concat(" and t = ", time),
                   buoyancy > 0 ? ", which is lost in the round-off of g" : ", and must be positive"),
            "It takes the place of g, so give all of it and not its anomaly, as in `g*(1 + 0.1*x)`.");
      }

      SeparatedExpression formula;
      Origin origin;
      Surface surface;
      /// The state holds the buoyancy relative to g, so one as small as this would keep few digits.
      double least;
    };
  }

  void Buoyant::declare_parameters(Section &section)
  {
    section.declare(
      "Buoyancy", "",
      "For the thermal model: the buoyancy of the water in m/s^2, as a positive formula in x, y "
      "and t. By default g.");
  }

  void Buoyant::parse_parameters(const Section &section)
  {
    if (!section.has_value("Buoyancy"))
      return;
    if (context().model != Model::thermal)
      section.refuse("Buoyancy", "only the thermal model has a buoyancy",
                     "Set `Equations/Model = thermal`, or leave the entry empty.");
    formula = std::make_shared<BuoyancyFormula>(section, context());
  }
}
