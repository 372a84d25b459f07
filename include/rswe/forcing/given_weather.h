#pragma once

#include <rswe/forcing/atmosphere.h>
#include <rswe/formats/fields/field_request.h>
#include <rswe/formats/fields/gridded_field.h>
#include <rswe/formats/rasters/raster_checks.h>
#include <rswe/input/separated_expression.h>

namespace rswe::forcing
{
  /// Wind or pressure that the user gives as formulas or in files: one or two numbers at each place.
  class GivenWeather : public Atmosphere
  {
  public:
    bool is_steady() const override { return fields.empty() && ramp_time == 0 && are_steady(formulas); }
    Smoothness smoothness(double time) const override;
    Source value(const Place &place, double time) const override;
    std::unique_ptr<Sampler<Source>> sampler(const std::vector<Place> &places) const override;

    void require_times(double start, double end) const override;

  protected:
    virtual Source to_source(const Vec2 &given, double strength) const = 0;

    /// Whether the source is a linear function of what is given. The stress of a wind is none.
    virtual bool is_linear() const { return true; }

    /// Reads the entry `Time scale`, once the formulas are set or the files are open.
    void parse_time_scale(const Section &section);

    /// Finds the wind or the pressure in the section's `File`, by `Variables` or else by the usual names.
    void open_files(const Section &section, formats::FieldRequest::Kind kind);

    /// Used if no file is open.
    std::array<SeparatedExpression, 2> formulas;

  private:
    class FromFile;

    std::vector<formats::GriddedField> fields;
    std::vector<formats::RasterChecks> checks;
    Origin file_origin;
    Smoothness of_formulas = Smoothness::unknown();
  };
}
