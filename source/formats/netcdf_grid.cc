#include <rswe/base/calendar.h>
#include <rswe/base/text.h>
#include <rswe/formats/raster.h>

#include <algorithm>

namespace rswe::formats
{
  namespace
  {
    using Variable = NetcdfFile::Variable;

    enum class Role
    {
      x,
      y,
      time,
      unknown
    };

    /// The variable with a dimension's coordinates: one of its name, or else the only likely one along it.
    const Variable *coordinates_of(const NetcdfFile &file, const std::string &dimension)
    {
      const Variable *found = nullptr;
      for (const Variable &variable : file.variables())
        if (variable.is_numeric && variable.dimensions == std::vector{dimension} &&
            (variable.name == dimension || found == nullptr))
          found = &variable;
      return found;
    }

    Role role_of(const NetcdfFile &file, const std::string &dimension)
    {
      const Variable *axis = coordinates_of(file, dimension);
      if (axis == nullptr)
        return Role::unknown;
      const auto attribute = [&](const char *name) { return to_lower(file.text_attribute(axis->id, name)); };
      const std::string units = attribute("units");
      if (starts_with(units, "degree") &&
          contains(" _east _e e _north _n n ",
                   ' ' + units.substr(starts_with(units, "degrees") ? 7 : 6) + ' '))
        return contains(units.substr(6), "n") ? Role::y : Role::x;
      if (contains(units, " since "))
        return Role::time;
      for (const std::string &name : {attribute("axis"), attribute("standard_name"), to_lower(axis->name)})
        for (const auto &[role, names] :
             {std::pair{Role::x, " x lon longitude easting projection_x_coordinate "},
              {Role::y, " y lat latitude northing projection_y_coordinate "},
              {Role::time, " t time "}})
          if (contains(names, ' ' + name + ' '))
            return role;
      return Role::unknown;
    }

    class NetcdfGrid : public Raster
    {
    public:
      NetcdfGrid(std::shared_ptr<const NetcdfFile> opened, const Variable &variable, const Quantity quantity,
                 const Context *context)
        : file(std::move(opened)), variable(variable)
      {
        path = file->path();
        find_dimensions(context != nullptr);
        for (int d = 0; d < 2; ++d)
          read_axis(d);
        if (time_dimension && context != nullptr)
          read_times(*context);

        const std::string units = attribute("units");
        const std::optional<double> to_standard =
          to_si(units, quantity) ? to_si(units, quantity) : to_si(units.substr(0, units.find(' ')), quantity);
        if (!to_standard)
          refuse("its unit `" + excerpt(units) + "` is not known for this quantity",
                 "Choose another variable, or convert it to SI.");
        factor = *to_standard;
        const std::string positive = to_lower(attribute("positive"));
        is_positive_down = positive == "down" ||
                           (positive != "up" && starts_with(attribute("standard_name"), "sea_floor_depth"));
      }

      std::vector<double> read(const Box &window, const std::size_t slice) const override
      {
        std::vector<std::size_t> start(variable.shape.size(), 0), count(variable.shape.size(), 1);
        if (time_dimension)
          start[*time_dimension] = slice;
        for (int d = 0; d < 2; ++d)
        {
          start[dimension[d]] = is_reversed[d] ? axes[d].size() - window.end(d) : window.first[d];
          count[dimension[d]] = window.size[d];
        }
        const std::vector<double> stored = file->read(variable, start, count);

        std::vector<double> values;
        values.reserve(stored.size());
        const bool is_x_fastest = dimension[0] > dimension[1];
        window.for_each(
          [&](const int i, const int j)
          {
            const std::size_t a = is_reversed[0] ? window.end(0) - 1 - i : i - window.first[0],
                              b = is_reversed[1] ? window.end(1) - 1 - j : j - window.first[1];
            values.push_back(factor * stored[is_x_fastest ? b * window.size[0] + a : a * window.size[1] + b]);
          });
        return values;
      }

    private:
      std::string attribute(const char *name) const { return file->text_attribute(variable.id, name); }

      [[noreturn]] void refuse(const std::string &cause, const std::string &remedy) const
      {
        throw InputError({path, 0, "variable " + variable.name}, cause, remedy);
      }

      void find_dimensions(const bool may_vary)
      {
        std::vector<std::size_t> spatial;
        for (std::size_t n = 0; n < variable.shape.size(); ++n)
          if (may_vary && role_of(*file, variable.dimensions[n]) == Role::time)
            time_dimension = n;
          else if (variable.shape[n] != 1)
            spatial.push_back(n);
        if (spatial.size() != 2)
          refuse("it has the dimensions " + excerpt(join(variable.dimensions, ", "), 200),
                 concat("It must vary along x and y", may_vary ? " and time" : "",
                        " only. Cut out one level or time first."));
        const bool is_swapped = role_of(*file, variable.dimensions[spatial[0]]) == Role::x ||
                                role_of(*file, variable.dimensions[spatial[1]]) == Role::y;
        dimension = {spatial[is_swapped ? 0 : 1], spatial[is_swapped ? 1 : 0]};
      }

      void read_axis(const int d)
      {
        const std::string &name = variable.dimensions[dimension[d]];
        const Variable *coordinates = coordinates_of(*file, name);
        if (coordinates == nullptr)
          refuse("its dimension `" + excerpt(name) + "` has no coordinates",
                 "The grid must be rectilinear. A ROMS or CROCO grid goes into Mesh/File.");
        if (const auto length = static_cast<double>(coordinates->shape.front());
            length < 2 || length > longest_axis)
          refuse(concat("its dimension `", excerpt(name), "` has ", length, " points"),
                 concat("An axis may have from 2 to ", longest_axis, '.'));

        std::vector<double> &axis = axes[d] = file->read(*coordinates);
        const std::string units = to_lower(file->text_attribute(coordinates->id, "units"));
        const bool is_longitude =
          d == 0 && (starts_with(units, "degree") || starts_with(to_lower(name), "lon"));
        is_in_degrees = is_in_degrees || is_longitude;
        const double scale = to_si(units, Quantity::length).value_or(1);
        for (std::size_t n = 0; n < axis.size(); ++n)
          // Longitudes may jump at the date line.
          axis[n] =
            is_longitude && n > 0 && axis.size() > 2 ? longitude_near(axis[n], axis[n - 1]) : scale * axis[n];
        is_reversed[d] = axis.front() > axis.back();
        if (is_reversed[d])
          std::reverse(axis.begin(), axis.end());
        require_increasing(axis, coordinates->name);
      }

      void require_increasing(const std::vector<double> &values, const std::string &name) const
      {
        if (values.empty() || std::isnan(values.front()) ||
            std::adjacent_find(values.begin(), values.end(),
                               [](const double a, const double b) { return !(a < b); }) != values.end())
          refuse("the values of `" + excerpt(name) + "` are missing or out of order",
                 "The file may be damaged: fetch it again.");
      }

      void read_times(const Context &context)
      {
        const Variable &axis = *coordinates_of(*file, variable.dimensions[*time_dimension]);
        const std::string units = to_lower(file->text_attribute(axis.id, "units")),
                          calendar = to_lower(file->text_attribute(axis.id, "calendar"));
        const std::size_t since = units.find(" since ");
        const std::optional<double> unit = to_si(units.substr(0, since), Quantity::time);
        // Without a date on both sides, the file's own zero of time is t = 0.
        const bool is_dated = context.start_date && since != std::string::npos &&
                              file->text_attribute(axis.id, "rswe_dated") != "false";
        const std::optional<double> reference = is_dated ? parse_date(units.substr(since + 7)) : 0;
        if (!unit || !reference ||
            (is_dated && !calendar.empty() && calendar != "standard" && !contains(calendar, "gregorian")))
          refuse("its times are in `" + excerpt(units) + "`" +
                   (calendar.empty() ? "" : " of the calendar `" + excerpt(calendar) + "`"),
                 "Convert them to the standard calendar, with a reference date after 1600.");

        times = file->read(axis);
        for (double &time : times)
          time = *unit * time + (is_dated ? *reference - *context.start_date : 0);
        require_increasing(times, axis.name);
      }

      std::shared_ptr<const NetcdfFile> file;
      const Variable &variable;
      std::array<std::size_t, 2> dimension = {};
      std::optional<std::size_t> time_dimension;
      std::array<bool, 2> is_reversed = {};
      double factor = 1;
    };

    bool is_on_a_grid(const Variable &variable)
    {
      const bool is_bounds = contains(variable.name, "_bnds") || contains(variable.name, "_bounds");
      return variable.is_numeric && !is_bounds &&
             std::count_if(variable.shape.begin(), variable.shape.end(),
                           [](const std::size_t n) { return n > 1; }) >= 2;
    }
  }

  std::unique_ptr<Raster> open_netcdf_grid(const std::shared_ptr<const NetcdfFile> &file,
                                           const Variable &variable, const Quantity quantity,
                                           const Context *context)
  {
    return std::make_unique<NetcdfGrid>(file, variable, quantity, context);
  }

  const Variable &choose_variable(const NetcdfFile &file, const std::string &wanted,
                                  const std::vector<std::string> &usual, const Origin &asked_at)
  {
    std::vector<std::string> names;
    for (const Variable &variable : file.variables())
      if (is_on_a_grid(variable))
        names.push_back(variable.name);
    if (names.empty())
      throw InputError(asked_at, "`" + file.path() + "` has no variable on a grid",
                       "It needs one with two dimensions, each with its coordinates.");
    if (wanted.empty() && usual.empty() && names.size() == 1)
      return *file.find(names.front());

    for (const std::string &candidate : wanted.empty() ? usual : std::vector{wanted})
      for (const std::string &name : names)
        if (name == candidate || file.text_attribute(file.find(name)->id, "standard_name") == candidate)
          return *file.find(name);
    if (!wanted.empty())
      throw InputError(asked_at, "`" + file.path() + "` has no variable `" + excerpt(wanted) + "` on a grid",
                       suggest(wanted, names));
    throw InputError(asked_at,
                     "it is unclear which variable of `" + file.path() + "` to read" +
                       (usual.empty() ? "" : " for " + usual.front()),
                     "Name it in this section's entry for variables. The file has " +
                       excerpt(join(names, ", "), 600) + ".");
  }
}
