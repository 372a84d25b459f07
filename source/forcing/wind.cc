#include <rswe/forcing/atmosphere.h>

namespace rswe::forcing
{
  class Wind : public Atmosphere
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Velocity", "", "The wind at 10 m in m/s, as two formulas in x, y and t.");
      section.declare("Stress", "", "Or the stress on the surface in Pa, as two formulas.");
      section.declare("File", "", "Or CF NetCDF with the wind at 10 m, such as ERA5's.");
      section.declare("Variables", "",
                      "Its two variables, unless they are `u10, v10` or have the standard names.");
      declare_air(section, {true});
    }

    void parse_parameters(const Section &section) override
    {
      is_stress = section.has_value("Stress");
      if (int(is_stress) + int(section.has_value("Velocity")) + int(section.has_value("File")) != 1)
        section.refuse("Type", "exactly one of `Velocity`, `Stress` and `File` is needed",
                       "Set one, and leave the others empty.");
      parse_air(section);
      if (section.has_value("File"))
        rasters = open_file(section,
                            {{"u10", "eastward_wind", "x_wind", "U10M", "uwnd"},
                             {"v10", "northward_wind", "y_wind", "V10M", "vwnd"}},
                            formats::Quantity::speed);
      else
        formula = section.vector_expression(is_stress ? "Stress" : "Velocity");
    }

    Parts parts() const override { return {true}; }
    bool is_steady() const override { return rasters.empty() && ramp_time == 0 && !formula.depends_on("t"); }

    Source value(const Place &place, const double time) const override
    {
      Source source;
      sampler({place})->evaluate(time, 0, 1, &source);
      return source;
    }

    std::unique_ptr<Sampler<Source>> sampler(const std::vector<Place> &places) const override
    {
      if (!rasters.empty())
        return file_sampler(rasters, places,
                            [](const Atmosphere &air, const Vec2 &wind, const double strength)
                            { return static_cast<const Wind &>(air).from_wind(wind, strength); });

      // A formula that is only ramped is evaluated once.
      const bool varies = formula.depends_on("t");
      return make_sampler<Source>(
        places, [&](const Place &place) { return varies ? place.coordinates : formula(place.coordinates); },
        [this, varies](const double time)
        {
          return [this, varies, time, now = strength(time)](const Vec2 &kept)
          {
            const Vec2 vector = varies ? formula(kept, time) : kept;
            return is_stress ? from_stress(vector, now) : from_wind(vector, now);
          };
        });
    }

  private:
    bool is_stress = false;
    VectorExpression formula;
    Rasters rasters;
  };

  RSWE_REGISTER(Wind, "wind", "The stress of the wind on the surface, over the density and the depth.");
}
