#include <rswe/base/text.h>
#include <rswe/formats/faults/fault_table.h>
#include <rswe/formats/geolocation.h>
#include <rswe/formats/sentinels.h>
#include <rswe/formats/tables/coordinate.h>
#include <rswe/formats/tables/csv_line.h>
#include <rswe/formats/tables/titles.h>

#include <algorithm>

namespace rswe::formats
{
  namespace
  {
    /// A column of a table of faults, other than their positions.
    struct Property
    {
      const char *name;
      double Fault::*member;
      Quantity quantity;
      std::size_t column = 0;
      double factor = 1;
      bool has_unit = false;
      /// The greatest magnitude in any row, in SI.
      double greatest = 0;

      bool is_size() const { return quantity == Quantity::length && member != &Fault::slip; }
    };

    using Properties = std::array<Property, 7>;

    double value_of(const Property &property, const Table &table)
    {
      const std::optional<double> written = table.optional_number(property.column);
      const double value = property.factor * written.value_or(0);
      // 9999 m is a true depth or length, but no true slip.
      if (!written || (is_usual_sentinel(*written) && !(property.is_size() && value > 0 && value < 1e6)))
        table.refuse(table.origin(), concat("the ", property.name, " is missing"),
                     "Fill it in, or remove the row.");
      if (property.quantity == Quantity::angle && std::abs(value) > 720)
        table.refuse(table.origin(),
                     concat("the ", property.name, " of ", value, " degrees is no angle of a fault"),
                     "Mend the row, and check the order of the headings.");
      return value;
    }

    /// What is doubtful about the columns that have no unit. Empty if nothing is.
    std::string doubt_about_units(const Properties &properties)
    {
      const auto &[depth, length, width, slip, strike, dip, rake] = properties;
      // No earthquake is deeper than 700 km, or longer than 2000.
      for (const Property &size : {depth, length, width})
        for (const Property &other : {length, width, depth})
          if (!size.has_unit && size.greatest > 0 &&
              size.greatest < (size.member == &Fault::depth ? 700 : 2000) &&
              other.greatest > (other.factor == 1000 ? 10 : 1000) * size.greatest && other.greatest >= 1000)
            return concat("the ", size.name, " is at most ", size.greatest, " m, and the ", other.name, ' ',
                          other.greatest / 1000, " km. If that is not meant, head the column `", size.name,
                          " (km)`.");
      if (!slip.has_unit && slip.greatest > 100)
        return concat("the slip reaches ", slip.greatest,
                      " m. If that is not meant, head the column `slip (cm)`.");
      if (!dip.has_unit && dip.greatest <= 1.571 && dip.greatest != std::floor(dip.greatest) &&
          std::max(strike.greatest, rake.greatest) <= 6.284)
        return "the angles are taken as degrees, and all are small. Radians need headings such as `dip "
               "(rad)`.";
      return "";
    }

    /// What the table says of its positions against the point that is used. Empty if nothing.
    std::string doubt_about_positions(const Table &table, const std::vector<std::size_t> &columns,
                                      const Fault::Reference &used)
    {
      if (used.of_position == 1)
        return "";
      const bool is_at_centroid = used.of_position > 0;
      titles::Lines lines;
      for (const std::string &title : table.titles())
        if (!titles::mention({title},
                             "position|coordinate|locat|lon|lat|depth|point|given|refer|each|subfault")
               .empty())
          lines.push_back(title);
      for (const std::size_t c : columns)
        lines.push_back(table.columns()[c].description());
      const std::string centroid =
                          titles::mention(lines, "centroid|center of each|centre of each|(center|(centre"),
                        top = titles::mention(
                          lines, "top center|top centre|top-cent|top edge|(top| top)|upper edge");
      if (const std::string &said = is_at_centroid ? top : centroid;
          !said.empty() && (is_at_centroid ? centroid : top).empty())
        return concat('`', excerpt(said),
                      "` does not agree with `Position is = ", is_at_centroid ? "centroid" : "top center",
                      "`, which is used.");
      if (const std::string other =
            titles::mention(lines, "bottom cent|bottom-cent|bottom edge|noaa sift|corner");
          !other.empty())
        return "`" + excerpt(other) +
               "` may be about the positions. `Position is` says which point of a fault they are.";
      return "";
    }

    Fault::Reference stated_reference(const Table &table, const std::size_t of_position,
                                      const std::size_t of_depth)
    {
      const Fault::Reference stated = {table.number(of_position), table.number(of_depth)};
      if (std::min(stated.of_position, stated.of_depth) < 0 ||
          std::max(stated.of_position, stated.of_depth) > 1)
        table.refuse(table.origin(), "the point of reference lies outside the fault",
                     "Give how far it is down the dip: from 0 on the top edge to 1 on the bottom edge.");
      return stated;
    }

    /// The columns of times, by the names that GeoClaw and the USGS give them.
    class Times
    {
    public:
      void find(const Table &table, std::vector<std::size_t> &used)
      {
        const std::array<const char *, 4> names = {"rupture time|rupture initial time|t rup|trup",
                                                   "rise time|rise", "rise time starting|t ris",
                                                   "rise time ending|t fal"};
        for (std::size_t n = 0; n < names.size(); ++n)
          if ((columns[n] = table.find(names[n])))
            factors[n] = table.factor(used.emplace_back(*columns[n]), Quantity::time);
      }

      void read(const Table &table, Fault &fault) const
      {
        const auto value = [&](const std::size_t n) -> std::optional<double>
        {
          const std::optional<double> written =
            columns[n] ? table.optional_number(*columns[n]) : std::nullopt;
          return written && !is_usual_sentinel(*written) ? std::optional(factors[n] * *written)
                                                         : std::nullopt;
        };
        fault.rupture_time = value(0);
        const std::optional<double> rise = fault.rise_time = value(1), starting = value(2), ending = value(3);
        // Beside `rise_time_ending`, older releases of GeoClaw call the first part `rise_time`.
        if (ending && (starting || rise))
          fault.set_rise(starting ? *starting : *rise, *ending);
        else if (starting && rise)
          fault.set_rise(*starting, *rise - *starting);
      }

    private:
      std::array<std::optional<std::size_t>, 4> columns;
      std::array<double, 4> factors = {};
    };

    /// The case as the table's places see it. On a plane without a coordinate system, a column `longitude`
    /// may hold metres, unless the table is in an agency's layout.
    Context context_of_places(const Table &table, const Context *context, const bool are_unit_sources)
    {
      Context seen = context != nullptr ? *context : Context();
      const bool has_degrees = table.find("longitude|lon|long|lon c|longitude c").has_value(),
                 has_metres = context != nullptr && table.find("x");
      const bool is_published = are_unit_sources || table.find("lon c|longitude c");
      if (has_degrees && !has_metres &&
          (is_published || context == nullptr || Geolocation::is_known(*context)))
        seen.surface = {FaultModel::earth_radius, -180};
      return seen;
    }

    /// Whether the first fault makes sense only if its sizes are kilometres.
    bool seems_to_be_in_kilometers(const Table &table, const Properties &properties)
    {
      const auto &[depth, length, width, slip, strike, dip, rake] = properties;
      return !length.has_unit && !width.has_unit && value_of(depth, table) < 700 &&
             std::max(value_of(length, table), value_of(width, table)) < 500;
    }

    bool heads_faults(const std::string &line)
    {
      const std::string lower = to_lower(line);
      const std::vector<std::string_view> headings = words(lower, " \t,;|_\"'#%()[]/");
      const auto needed = {"length", "width", "strike", "dip", "rake", "slip"};
      return std::all_of(needed.begin(), needed.end(),
                         [&](const char *name)
                         { return std::count(headings.begin(), headings.end(), name) > 0; });
    }

    class FaultTable : public FaultFormat
    {
    public:
      Match match(const FileStart &file) const override
      {
        if (!contains(file.outline(), "rake") || starts_with(file.outline(), "{") || holds_unit_sources(file))
          return Match::none;
        const std::vector<std::string> lines = file.lines();
        return std::any_of(lines.begin(), lines.end(), heads_faults) ? Match::certain : Match::none;
      }

      std::string_view name() const override { return "a table of faults"; }
      bool is_table() const override { return true; }
      FaultModel read(const FaultRequest &request) const override { return read_fault_table(request); }
    };
  }

  bool holds_unit_sources(const FileStart &file)
  {
    const std::string &text = file.outline();
    return contains(text, "rake") && !starts_with(text, "{") &&
           (contains(text, "unitsrc") || contains(text, "filename/url"));
  }

  FaultModel read_fault_table(const FaultRequest &request, const std::string &name_columns)
  {
    Table table(request.path, request.named_at);
    const Context context = context_of_places(table, request.context, !name_columns.empty());
    const auto [x, y] = Coordinate::find(table, context, request.named_at, request.log);
    std::vector<std::size_t> used = {x.column(), y.column()};
    FaultModel model;
    model.is_geographic = context.surface.is_sphere();

    Properties properties = {{{"depth", &Fault::depth, Quantity::length},
                              {"length", &Fault::length, Quantity::length},
                              {"width", &Fault::width, Quantity::length},
                              {"slip", &Fault::slip, Quantity::length},
                              {"strike", &Fault::strike, Quantity::angle},
                              {"dip", &Fault::dip, Quantity::angle},
                              {"rake", &Fault::rake, Quantity::angle}}};
    const auto is_wanted = [&](const Property &property)
    { return request.wants_slips || property.member != &Fault::slip; };
    for (Property &property : properties)
    {
      if (!is_wanted(property))
        continue;
      property.column =
        used.emplace_back(table.require(concat(property.name, '|', property.name, " c"), request.named_at));
      const std::string subject = property.quantity == Quantity::angle ? "angle" : "";
      model.stated_units[property.name] = table.unit(property.column, property.quantity, subject);
      property.has_unit = !model.stated_units[property.name].empty();
      property.factor = table.factor(property.column, property.quantity, subject);
    }

    // Geoscience Australia's tables mark the centroid with `_c`, and give kilometres without saying so.
    const bool marks_centroid = table.columns()[x.column()].is_called("lon c|longitude c");
    std::optional<double> length_unit = request.length_unit;
    if (!length_unit && marks_centroid && seems_to_be_in_kilometers(table, properties))
    {
      length_unit = 1000;
      request.log.info("Note: `" + table.path() + "` states no units. Its depths, lengths and widths are " +
                       "small, and are taken as kilometres. `Length unit` decides.");
    }
    for (Property &property : properties)
      if (property.is_size() && !property.has_unit && length_unit)
      {
        property.factor = *length_unit;
        property.has_unit = true;
      }

    const std::optional<std::size_t> names = table.find(name_columns);
    if (names)
      used.push_back(*names);
    const Fault::Reference point = marks_centroid ? reference::centroid : request.reference;
    const std::optional<std::size_t> of_position = table.find("reference of position"),
                                     of_depth = table.find("reference of depth");
    const bool states_point = of_position && of_depth;
    if (states_point)
      used.insert(used.end(), {*of_position, *of_depth});
    if (const std::optional<std::size_t> slips = table.find("slip|slip c"); slips && !request.wants_slips)
      used.push_back(*slips);
    Times times;
    if (request.wants_times)
      times.find(table, used);
    while (table.next_row())
    {
      Fault fault;
      fault.reference = states_point ? stated_reference(table, *of_position, *of_depth) : point;
      fault.position = {x.value(table), y.value(table)};
      fault.origin = table.origin();
      fault.name = names ? table.text(*names) : "";
      for (Property &property : properties)
      {
        fault.*property.member = is_wanted(property) ? value_of(property, table) : 1;
        property.greatest = std::max(property.greatest, std::abs(fault.*property.member));
      }
      times.read(table, fault);
      model.add(fault);
    }

    for (const std::string &doubt :
         {doubt_about_units(properties),
          states_point ? "" : doubt_about_positions(table, {used.begin(), used.begin() + 3}, point)})
      if (!doubt.empty())
        request.log.warn(request.named_at.prefix() + doubt);
    if (const std::string unused = table.headings_other_than(used); !unused.empty() && !names)
      request.log.info("Note: `" + table.path() + "` has the columns `" + unused + "`, which are not used.");
    return model;
  }

  std::string fault_table_text(const FaultModel &model)
  {
    std::string text =
      concat(model.is_geographic ? "longitude,latitude" : "x,y",
             ",depth,length,width,strike,dip,rake,slip,reference_of_position,reference_of_depth\n");
    for (const Fault &fault : model.faults)
      text +=
        csv_line({fault.position.x, fault.position.y, fault.depth, fault.length, fault.width, fault.strike,
                  fault.dip, fault.rake, fault.slip, fault.reference.of_position, fault.reference.of_depth});
    return text;
  }

  RSWE_REGISTER_FORMAT(FaultTable);
}
