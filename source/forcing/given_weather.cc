#include <rswe/base/text.h>
#include <rswe/forcing/given_weather.h>
#include <rswe/forcing/time_scale.h>
#include <rswe/formats/fields/field_files.h>
#include <rswe/formats/fields/vector_turning.h>
#include <rswe/formats/rasters/raster_history.h>

namespace rswe::forcing
{
  /// Interpolates the rasters linearly in space and time.
  class GivenWeather::FromFile : public Sampler<Source>
  {
  public:
    FromFile(const GivenWeather &air, const std::vector<Place> &places) : air(air)
    {
      histories.reserve(air.fields.size());
      for (const formats::GriddedField &field : air.fields)
        histories.emplace_back(*field.raster, air.context(), places, formats::RasterHistory::Widths{2, 2},
                               air.file_origin);
      if (air.fields.size() == 2)
        turning.emplace(air.fields.front(), air.context(), places);
    }

    void evaluate(const double time, const std::size_t first, const std::size_t count,
                  Source *values) const override
    {
      for (formats::RasterHistory &history : histories)
        history.move_to(time);
      const double strength = air.strength(time);
      for (std::size_t p = first; p < first + count; ++p)
      {
        const Vec2 found = {histories.front()(p), histories.size() > 1 ? histories.back()(p) : 0};
        if (std::isnan(found.x + found.y))
          throw InputError(air.file_origin,
                           concat("the file has no values near ",
                                  air.context().surface.describe(histories.front().where(p)),
                                  " at t = ", time),
                           "Fill its missing values.");
        values[p - first] = air.to_source(turning ? (*turning)(found, p) : found, strength);
      }
    }

  private:
    const GivenWeather &air;
    mutable std::vector<formats::RasterHistory> histories;
    std::optional<formats::VectorTurning> turning;
  };

  void GivenWeather::open_files(const Section &section, const formats::FieldRequest::Kind kind)
  {
    file_origin = section.origin("File");
    formats::FieldFiles files(section, context());
    const std::size_t count = kind == formats::FieldRequest::Kind::wind ? 2 : 1;
    std::vector<std::string> names = split(section.text("Variables"), ',');
    if (!names.empty() && names.size() != count)
      section.refuse("Variables", concat("there are ", names.size(), " names"), concat("Give ", count, '.'));
    names.resize(count);

    const auto request = [&](const int c) {
      return formats::FieldRequest{kind, c, names[c], section.origin("Variables")};
    };
    if (count == 1)
      fields.push_back(files.require(request(0)));
    else
      for (formats::GriddedField &component : files.require_vector({request(0), request(1)}))
        fields.push_back(std::move(component));
    for (const formats::GriddedField &field : fields)
      checks.emplace_back(*field.raster, context(), file_origin, section.log()).check();
  }

  void GivenWeather::require_times(const double start, const double end) const
  {
    for (const formats::RasterChecks &raster : checks)
      raster.require_times(start, end);
  }

  void GivenWeather::parse_time_scale(const Section &section)
  {
    if (section.has_value("File") && section.has_value("Time scale"))
      section.refuse("Time scale", "it is for formulas, and a file has its own times", "Remove this entry.");
    of_formulas = read_time_scale(section, context(), are_steady(formulas));
  }

  Smoothness GivenWeather::smoothness(const double time) const
  {
    Smoothness given = fields.empty() ? of_formulas : Smoothness();
    for (const formats::GriddedField &field : fields)
      given = given + formats::RasterHistory::smoothness(*field.raster, 2, time);
    return (is_linear() ? given : given * given) * smoothness_of_ramp(time);
  }

  Source GivenWeather::value(const Place &place, const double time) const
  {
    Source source;
    sampler({place})->evaluate(time, 0, 1, &source);
    return source;
  }

  std::unique_ptr<Sampler<Source>> GivenWeather::sampler(const std::vector<Place> &places) const
  {
    if (!fields.empty())
      return std::make_unique<FromFile>(*this, places);

    return sample_formulas<Source>(formulas, places,
                                   [this](const double time)
                                   {
                                     return [this, now = strength(time)](const std::array<double, 2> &given) {
                                       return to_source({given[0], given[1]}, now);
                                     };
                                   });
  }
}
