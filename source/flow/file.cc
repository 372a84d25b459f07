#include <rswe/flow/buoyant.h>
#include <rswe/formats/rasters/raster_checks.h>
#include <rswe/formats/rasters/raster_entries.h>
#include <rswe/formats/rasters/raster_view.h>

namespace rswe::flow
{
  class File : public Buoyant
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("File", "", "A grid of elevations in any format that Bathymetry/File takes.");
      formats::RasterEntries::declare(section, false);
      section.declare_flag("Moves bed", true,
                           "With flooding: whether the ground has risen by as much as the water, as after an "
                           "earthquake. Otherwise the elevation is the water's alone.");
      Buoyant::declare_parameters(section);
    }

    void parse_parameters(const Section &section) override
    {
      Buoyant::parse_parameters(section);
      is_uplift = section.flag("Moves bed");
      constexpr double highest_wave = 200;
      raster = formats::RasterEntries::open(section, {section.file("File")}, context(), highest_wave).front();
      const formats::RasterChecks checks(*raster, context(), section.origin("File"), section.log());
      checks.check();
      if (!checks.meets_mesh())
        section.refuse("File", "the grid lies outside the mesh",
                       raster->describe_extent() +
                         ". If it is not in the mesh's coordinates, set `Coordinate system`.");
      if (!checks.has_values(0, 1))
        section.log().warn(section.origin("File").prefix() +
                           "all values over the mesh are missing, so the water is at rest.");
    }

    State value(const Place &place, double /*time*/) const override
    {
      formats::RasterView view(*raster, context());
      return state_at(view, place);
    }

    std::unique_ptr<Sampler<State>> sampler(const std::vector<Place> &places) const override
    {
      formats::RasterView view(*raster, context());
      return make_sampler<State>(
        places, [&](const Place &place) { return state_at(view, place); },
        [](double /*time*/) { return [](const State &state) { return state; }; });
    }

    bool is_steady() const override { return true; }
    bool has_velocity() const override { return false; }
    bool moves_bed() const override { return is_uplift; }

  private:
    static State state_at(formats::RasterView &view, const Place &place)
    {
      if (!view.covers(place.coordinates))
        return {};
      double elevation = view.bilinear(place.coordinates);
      if (std::isnan(elevation))
        elevation = view.nearest(place.coordinates, 1);
      const double sign = view.raster.positive == formats::Positive::down ? -1 : 1;
      return {std::isnan(elevation) ? 0 : sign * elevation, {}};
    }

    std::shared_ptr<const formats::Raster> raster;
    bool is_uplift = true;
  };

  RSWE_REGISTER(File, "file",
                "Still water with its elevation from a grid: bilinear, and zero outside the grid and where "
                "it has no values. `nest` reads velocities too.");
}
