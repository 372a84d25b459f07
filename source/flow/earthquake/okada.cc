#include <rswe/base/extent.h>
#include <rswe/base/text.h>
#include <rswe/flow/buoyant.h>
#include <rswe/flow/earthquake/fault_uplift.h>
#include <rswe/flow/earthquake/grid_uplift.h>
#include <rswe/formats/faults/dtopo.h>
#include <rswe/formats/faults/fault_format.h>
#include <rswe/formats/rasters/raster_checks.h>
#include <rswe/formats/units.h>

#include <algorithm>

namespace rswe::flow
{
  class Okada : public Buoyant
  {
  public:
    static void declare_parameters(Section &section)
    {
      section.declare("Position", "", "x and y, or longitude and latitude.");
      section.declare_choice("Position is", "top center", {"top center", "centroid", "bottom center", "sift"},
                             "The point of the fault that `Position` and `Depth` give, or the rows of a "
                             "table. `sift` is the bottom center, with the depth of the top. Other files say "
                             "which point they give.");
      section.declare("Depth", "", "Below the sea floor, in metres.");
      section.declare("Length", "", "Along the strike, in metres.");
      section.declare("Width", "", "Down the dip, in metres.");
      section.declare("Strike", "",
                      "In degrees clockwise from north, or from the y axis. The fault dips to its right.");
      section.declare("Dip", "", "In degrees from 0 to 90.");
      section.declare("Rake", "", "In degrees: 0 is left-lateral and 90 a thrust.");
      section.declare("Slip", "", "In metres.");
      section.declare("File", "",
                      "In place of one fault: a finite-fault model (`.fsp`, `.param` or GeoJSON), SIFT's "
                      "unit sources, GeoClaw's dtopo, or a table with the columns `longitude, latitude, "
                      "depth, length, width, strike, dip, rake, slip`.");
      section.declare(
        "Length unit", "",
        "The unit of a table's depths, lengths and widths, such as `km`, where it states none.");
      section.declare("Unit sources", "",
                      "The rows to take from SIFT's unit sources, with the factors of their slip: "
                      "`4.5*acsza31 + 2*acszb31`.");
      section.declare("Poisson ratio", "0.25", "Of the crust.");
      section.declare_flag("Horizontal motion", false,
                           "Whether a sloping bed that moves sideways lifts the water too (Tanioka and "
                           "Satake 1996).");
      section.declare("Slope distance", "",
                      "The distance over which that slope is measured, in metres. By default it is twice "
                      "the depth of the water.");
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
      const double poisson_ratio = section.non_negative("Poisson ratio");
      if (poisson_ratio > 0.5)
        section.refuse("Poisson ratio", "no solid has it", "Give a value from 0 to 0.5.");
      const formats::FaultModel model =
        section.has_value("File") ? read_file(section, rupture) : read_single_fault(section);
      doubt(model, section);
      rupture.complete_from(model);

      std::optional<BedSlope> slope;
      if (section.flag("Horizontal motion"))
        slope.emplace(context(), section.optional_positive("Slope distance"),
                      model.faults.front().width / 100, section.origin("Horizontal motion"));
      else if (section.has_value("Slope distance"))
        section.refuse("Slope distance", "the slope does not count", "Set `Horizontal motion = true`.");
      uplift = std::make_unique<FaultUplift>(model, poisson_ratio, rupture, slope, context());
    }

    static formats::Fault::Reference read_reference(const Section &section)
    {
      const std::string point = section.choice("Position is");
      return point == "centroid"        ? formats::reference::centroid
             : point == "bottom center" ? formats::reference::bottom_center
             : point == "sift"          ? formats::reference::sift
                                        : formats::reference::top_center;
    }

    formats::FaultModel read_file(const Section &section, const Rupture &rupture) const
    {
      formats::FaultRequest request = {section.file("File"), section.origin("File"), section.log(),
                                       &context()};
      request.reference = read_reference(section);
      if (section.has_value("Length unit"))
        request.length_unit = formats::require_unit(section.text("Length unit"), formats::Quantity::length,
                                                    "the table", section.origin("Length unit"));
      request.wants_times = rupture.uses_times_of_file();
      formats::FaultModel model = formats::read_faults(request);
      if (const auto [of_position, of_depth] = model.faults.front().reference;
          request.reference.of_position > 0 &&
          (of_position != request.reference.of_position || of_depth != request.reference.of_depth))
        section.log().warn(section.origin("Position is").prefix() +
                           "this is not used, because the file says which point it gives.");

      const auto to_weight = [&](const std::string &text)
      {
        const std::vector<double> numbers = section.numbers_in("Unit sources", text);
        if (numbers.size() != 1)
          section.refuse("Unit sources", "`" + excerpt(text) + "` is not a factor", "Give one number.");
        return numbers.front();
      };
      if (section.has_value("Unit sources"))
        model.pick(section.text("Unit sources"), to_weight, section.origin("Unit sources"));
      if (model.is_database)
        section.refuse("File", concat("this is a database of ", model.faults.size(), " unit sources"),
                       concat("Pick those of the earthquake, as in `Unit sources = 4.5*",
                              excerpt(model.faults.front().name), "`."));
      return model;
    }

    formats::FaultModel read_single_fault(const Section &section) const
    {
      for (const char *name : {"Unit sources", "Length unit"})
        if (section.has_value(name))
          section.refuse(name, "it is about a file", "Give the `File`, or leave it out.");
      formats::FaultModel model;
      model.is_geographic = context().surface.is_sphere();
      model.add({read_reference(section), section.pair("Position"), section.non_negative("Depth"),
                 section.positive("Length"), section.positive("Width"), section.number("Strike"),
                 section.number("Dip"), section.number("Rake"), section.number("Slip"), section.origin()});
      // A depth of a metre or so only keeps the fault off the surface.
      if (const formats::Fault &fault = model.faults.front();
          fault.depth > 1 && fault.depth < 1e-3 * fault.width)
        section.log().warn(concat(section.origin("Depth").prefix(), "it is in metres, and the fault is ",
                                  fault.width / 1000, " km wide."));
      return model;
    }

    /// Warns of sizes in the wrong unit, if all faults miss the mesh, or if one strays from the others.
    void doubt(const formats::FaultModel &model, const Section &section) const
    {
      const std::vector<formats::Fault> &faults = model.faults;
      std::optional<formats::Geolocation> geolocation;
      if (model.is_geographic)
        geolocation.emplace(context(), section.origin("File"));

      std::vector<double> distances;
      bool is_any_near = false;
      for (const formats::Fault &fault : faults)
      {
        if (model.is_geographic && std::abs(fault.slip) > 0.01 * fault.length)
          section.log().warn(section.origin().prefix() +
                             "a fault slips by more than a hundredth of its length. Lengths are in metres, "
                             "unless a heading gives a unit, as in `length (km)`, or `Length unit` does.");
        const Vec2 on_mesh = geolocation ? geolocation->from_geographic(fault.position) : fault.position;
        const double distance = std::isnan(on_mesh.x) ? HUGE_VAL : distance_from_mesh(context(), on_mesh);
        distances.push_back(distance);
        is_any_near =
          is_any_near || is_near_mesh(context(), on_mesh, 3) || distance <= fault.length + fault.width;
      }

      const auto [nearest, farthest] = std::minmax_element(distances.begin(), distances.end());
      constexpr double longest_rupture = 2000e3;
      if (const formats::Fault &stray = faults[farthest - distances.begin()];
          !is_any_near || *farthest > *nearest + longest_rupture)
        section.log().warn(stray.origin.prefix() + "the fault at " +
                           context().surface.describe(stray.position) +
                           " is far from the mesh. Check the order and signs of its coordinates.");
    }

    std::unique_ptr<const Uplift> uplift;
  };

  RSWE_REGISTER(Okada, "okada",
                "Still water lifted like the sea floor by an earthquake (Okada 1985), all at once or as the "
                "rupture spreads.");
}
