#include <rswe/base/extent.h>
#include <rswe/base/text.h>
#include <rswe/flow/buoyant.h>
#include <rswe/flow/earthquake/fault_entries.h>
#include <rswe/flow/earthquake/fault_uplift.h>
#include <rswe/flow/earthquake/grid_uplift.h>
#include <rswe/formats/faults/dtopo.h>
#include <rswe/formats/rasters/raster_checks.h>

namespace rswe::flow
{
  class Okada : public Buoyant
  {
  public:
    static void declare_parameters(Section &section)
    {
      FaultEntries::declare_shape(section);
      section.declare("Slip", "", "In metres.");
      section.declare("File", "",
                      "In place of one fault: a finite-fault model (`.fsp`, `.param` or GeoJSON), SIFT's "
                      "unit sources, GeoClaw's dtopo, or a table with the columns `longitude, latitude, "
                      "depth, length, width, strike, dip, rake, slip`.");
      FaultEntries::declare_reading(section);
      Rupture::declare_parameters(section);
      Buoyant::declare_parameters(section);
    }

    void parse_parameters(const Section &section) override
    {
      Buoyant::parse_parameters(section);
      if (section.has_value("File") && section.has_value("Position"))
        section.refuse("File", "`Position` is set as well", "Give one fault or a file of them.");
      const Rupture rupture(section, context().start_time);
      if (section.has_value("File") && formats::is_dtopo(formats::FileStart(section.file("File"))))
        use_grid(section, rupture);
      else
        use_faults(section, rupture);

      if (const std::vector<double> &times = uplift->times(); !times.empty())
      {
        section.log().info(concat("The ground moves from t = ", std::round(10 * times.front()) / 10 + 0.,
                                  " to ", std::round(10 * times.back()) / 10, " s."));
        if (times.back() > context().end_time && context().end_time > context().start_time)
          section.log().warn(section.origin().prefix() + "the run ends before the earthquake does.");
      }
    }

    State value(const Place &place, const double time) const override { return uplift->value(place, time); }

    std::unique_ptr<Sampler<State>> sampler(const std::vector<Place> &places) const override
    {
      return uplift->sampler(places);
    }

    bool is_steady() const override { return uplift->is_steady(); }
    bool moves_bed() const override { return true; }
    std::vector<double> times_of_motion() const override { return uplift->times(); }

  private:
    void use_grid(const Section &section, const Rupture &rupture)
    {
      for (const char *name : {"Unit sources", "Length unit", "Rupture speed", "Hypocenter", "Rise time"})
        if (section.has_value(name))
          section.refuse(name, "a dtopo file has an uplift, and no faults",
                         "Leave it out. `Times from file` follows the file's own times.");
      if (section.flag("Horizontal motion"))
        section.refuse("Horizontal motion", "a dtopo file has only the vertical motion",
                       "Leave it out, or give the faults themselves.");

      const Origin origin = section.origin("File");
      std::unique_ptr<formats::Raster> grid = formats::read_dtopo(section.file("File"), origin);
      // The file does not say what its coordinates are. A mesh that is placed on the Earth has metres.
      const bool is_planar = !context().surface.is_sphere();
      if (is_planar && grid->could_be_degrees() && formats::Geolocation::is_known(context()))
        grid->axes_kind = formats::AxesKind::geographic;
      const formats::RasterChecks checks(*grid, context(), origin, section.log());
      checks.check();
      if (!checks.meets_mesh())
        section.refuse("File", "the grid lies outside the mesh",
                       grid->describe_extent() +
                         (is_planar ? ". If those are degrees, set Mesh/Coordinate system." : "."));
      constexpr double beyond_degrees = 1000;
      if (grid->could_be_degrees() && !formats::Geolocation::is_known(context()) &&
          norm(context().extent[1] - context().extent[0]) > beyond_degrees)
        section.log().warn(origin.prefix() + grid->describe_extent() +
                           ", which are taken as metres. If they are degrees, set Mesh/Coordinate system.");
      uplift = std::make_unique<GridUplift>(std::move(grid), rupture, context());
    }

    void use_faults(const Section &section, Rupture rupture)
    {
      const FaultEntries entries(section, context(), "File");
      const auto wanted =
        rupture.uses_times_of_file() ? FaultEntries::Wanted::times : FaultEntries::Wanted::slips;
      const formats::FaultModel model = section.has_value("File")
                                          ? entries.read_file(wanted)
                                          : entries.read_single_fault(section.number("Slip"));
      entries.doubt(model);
      rupture.complete_from(model);
      uplift = std::make_unique<FaultUplift>(model, entries.poisson_ratio(), &rupture, entries.slope(model),
                                             context());
    }

    std::unique_ptr<const Uplift> uplift;
  };

  RSWE_REGISTER(Okada, "okada",
                "Still water lifted like the sea floor by an earthquake (Okada 1985), all at once or as the "
                "rupture spreads.");
}
