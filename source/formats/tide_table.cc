#include <rswe/base/text.h>
#include <rswe/formats/table.h>
#include <rswe/formats/tide_table.h>

#include <set>

namespace rswe::formats
{
  namespace
  {
    constexpr std::size_t most_stations = 20000;

    /// @p names, each after @p prefix.
    std::string prefixed(const std::string &prefix, const std::string &names)
    {
      std::string all;
      for (const std::string_view name : words(names, "|"))
        all += concat(prefix, name, '|');
      return all;
    }

    /// The columns of one constituent.
    struct Harmonic
    {
      /// Empty if a column names it.
      std::string name;
      /// Amplitude and lag, of the elevation and then of any velocities.
      std::vector<std::array<std::size_t, 2>> columns;
    };

    Harmonic find_harmonic(const Table &table, const std::string &name, const Origin &named_at)
    {
      const std::string amplitude = "amplitude|amp", lag = "phase|lag|phase lag|pha",
                        lead = name.empty() ? "" : name + ' ';
      Harmonic found = {name, {}};
      for (const char *part : {"", "u ", "v "})
        if (found.columns.empty() ||
            table.find(prefixed(lead + "u ", amplitude) + prefixed(lead + "v ", amplitude)))
          found.columns.push_back({table.require(prefixed(lead + part, amplitude), named_at),
                                   table.require(prefixed(lead + part, lag), named_at)});
      return found;
    }

    std::vector<Harmonic> find_harmonics(const Table &table, const bool has_name_column,
                                         const Origin &named_at)
    {
      if (!table.has_header() && table.columns().size() == 5)
        return {{"", {{3, 4}}}};
      if (has_name_column)
        return {find_harmonic(table, "", named_at)};
      std::vector<Harmonic> found;
      for (const Table::Column &column : table.columns())
        if (const std::vector<std::string_view> parts = words(column.name);
            parts.size() == 2 && starts_with(parts[1], "amp"))
          found.push_back(find_harmonic(table, std::string(parts[0]), named_at));
      if (found.empty())
        throw InputError({table.origin().file}, "the table names no constituent",
                         "Give it the header `x, y, constituent, amplitude, phase`, or `x, y, M2 amplitude, "
                         "M2 phase` and so on.");
      return found;
    }
  }

  std::vector<TideStation> &TideTable::stations_of(const Constituent &constituent)
  {
    for (auto &[known, stations] : constituents)
      if (known.name() == constituent.name())
        return stations;
    return constituents.emplace_back(constituent, std::vector<TideStation>()).second;
  }

  TideTable read_tide_table(const std::string &path, const Origin &named_at)
  {
    Table table(path, named_at);
    const std::optional<std::size_t> name_column = table.has_header() ? table.find("constituent|name") : 2;
    const std::vector<Harmonic> harmonics = find_harmonics(table, name_column.has_value(), named_at);
    const std::size_t x = table.has_header() ? table.require("x|longitude|lon", named_at) : 0,
                      y = table.has_header() ? table.require("y|latitude|lat", named_at) : 1;
    const auto coordinate = [&](const std::size_t c)
    { return table.number(c) * to_si(table.columns()[c].unit, Quantity::length).value_or(1); };

    std::set<std::size_t> used = {x, y, name_column.value_or(x)};
    for (const Harmonic &harmonic : harmonics)
      for (const std::array<std::size_t, 2> &pair : harmonic.columns)
        used.insert(pair.begin(), pair.end());
    TideTable tides;
    for (std::size_t c = 0; c < table.columns().size(); ++c)
      if (used.count(c) == 0)
        tides.unused_headings.push_back(table.columns()[c].heading);
    while (table.next_row())
      for (const auto &[name, columns] : harmonics)
      {
        TideStation station = {{coordinate(x), coordinate(y)}};
        for (std::size_t c = 0; c < columns.size(); ++c)
        {
          station.amplitudes[c] = table.number(columns[c][0]) *
                                  table.factor(columns[c][0], c == 0 ? Quantity::length : Quantity::speed);
          station.lags[c] = table.number(columns[c][1]) * table.factor(columns[c][1], Quantity::angle);
          if (station.amplitudes[c] < 0)
            throw InputError(table.origin(), "an amplitude is negative",
                             "If that marks a missing value, remove the row.");
        }
        tides.has_velocity = tides.has_velocity || columns.size() > 1;

        std::vector<TideStation> &stations =
          tides.stations_of({name.empty() ? table.text(*name_column) : name, table.origin()});
        stations.push_back(station);
        if (stations.size() > most_stations || tides.constituents.size() > 200)
          throw InputError(
            table.origin(),
            concat("a tide table may have at most ", most_stations, " places and 200 constituents"),
            "Keep the places along the open boundary.");
      }
    return tides;
  }
}
