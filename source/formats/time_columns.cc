#include <rswe/base/text.h>
#include <rswe/formats/time_columns.h>

#include <boost/algorithm/string/replace.hpp>

#include <algorithm>
#include <array>

namespace rswe::formats
{
  namespace
  {
    /// How many columns from @p first on hold a year, month, day, hour, and maybe minute and second. Zero if
    /// they do not.
    std::size_t count_split_columns(const Table &table, const std::size_t first)
    {
      const std::vector<Table::Column> &columns = table.columns();
      const std::array<std::string, 6> names = {" yy yyyy yr year ",  " mm mo month ",
                                                " dd dy day ",        " hh hr hour ",
                                                " mm mn min minute ", " ss s sec second "};
      const std::array<std::pair<double, double>, 6> ranges = {
        {{1800, 2200}, {1, 12}, {1, 31}, {0, 24}, {0, 59}, {0, 60}}};
      std::size_t count = 0;
      for (; count < names.size() && first + count + 1 < columns.size(); ++count)
      {
        const std::string &field = table.text(first + count);
        const double value = to_number(field).value_or(-1);
        const bool fits =
          !contains(field, ".") && value >= ranges[count].first && value <= ranges[count].second;
        if (!fits || (table.has_header() && !contains(names[count], ' ' + columns[first + count].name + ' ')))
          break;
      }
      return count >= (table.has_header() ? 3 : 4) ? count : 0;
    }

    /// Such as UTC+1, local, or an abbreviation like AEST.
    bool names_local_time(const std::string &text)
    {
      const auto is_zone = [](const std::string_view word)
      {
        const std::string lower = to_lower(word);
        if (starts_with(lower, "utc") || starts_with(lower, "gmt"))
          return lower.find_first_of("123456789") != std::string::npos;
        const bool is_abbreviation =
          (word.size() == 3 || word.size() == 4) && word.back() == 'T' &&
          word.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ") == std::string_view::npos;
        return is_abbreviation ||
               contains(" local lst ldt est edt cst cdt mst mdt pst pdt cet cest bst ", ' ' + lower + ' ');
      };
      const std::string joined = boost::replace_all_copy(boost::replace_all_copy(text, " +", "+"), " -", "-");
      const std::vector<std::string_view> pieces = words(joined, " ,;=()[]/_\t\"");
      return std::any_of(pieces.begin(), pieces.end(), is_zone);
    }

    /// What the file says of a time zone other than UTC.
    std::string local_zone(const Table &table, const std::size_t first, const std::size_t count)
    {
      for (const std::string &title : table.titles())
        if (const std::string line = to_lower(title); contains(line, "time") && contains(line, "zone"))
          if (names_local_time(title) || !(contains(line, "utc") || contains(line, "gmt")))
            return title;
      for (std::size_t c = first; c < first + count; ++c)
        if (names_local_time(table.columns()[c].heading))
          return table.columns()[c].heading;
      return "";
    }

    /// The model time of the epoch in a heading such as `time (hours since 2020-01-01)`, or zero.
    double epoch_of(const Table &table, const std::size_t column, const std::optional<double> start_date)
    {
      const std::string heading = to_lower(table.columns()[column].heading);
      const std::size_t since = heading.find("since ");
      const std::optional<double> epoch =
        since == std::string::npos
          ? std::nullopt
          : parse_date(heading.substr(since + 6, heading.find_first_of(")]", since) - since - 6));
      return epoch && start_date ? *epoch - *start_date : 0;
    }
  }

  void TimeColumns::declare_parameters(Section &section)
  {
    section.declare("Time column", "",
                    "The name or number of the column with the time, or of the first of several. By default "
                    "the first column.");
    section.declare_choice("Date order", "detect", {"detect", "day first", "month first"},
                           "How to read dates such as 01/02/2003.");
    section.declare(
      "UTC offset", "",
      "The hours by which the file's dates are ahead of UTC. Needed if it says that they are local.");
  }

  TimeColumns::TimeColumns(const Table &table, const Section &section, const std::optional<double> start_date)
  {
    if (section.has_value("Time column"))
      first = table.require(section.text("Time column"), section.origin("Time column"));
    else if (table.has_header() && !is_date(table.text(0)) && count_split_columns(table, 0) == 0)
      first = table.find("date|time|date time|datetime|timestamp|t").value_or(0);

    // Eight digits alone are more likely seconds than a day.
    const bool has_time_of_day =
      contains(table.text(first + 1), ":") && is_date(table.text(first) + ' ' + table.text(first + 1));
    if (has_time_of_day || (is_date(table.text(first)) &&
                            (!to_number(table.text(first)) || contains(table.columns()[first].name, "date"))))
    {
      kind = Kind::date;
      count = has_time_of_day ? 2 : 1;
      count += contains(" am pm ", ' ' + to_lower(table.text(first + count)) + ' ') ? 1 : 0;
    }
    else if (const std::size_t split = count_split_columns(table, first); split > 0)
    {
      kind = Kind::split;
      count = split;
    }
    else
    {
      // A heading may be just the unit, as in `hours`.
      const Table::Column &column = table.columns()[first];
      factor = column.unit.empty() && column.name.size() > 2
                 ? seconds_per(words(column.name).front()).value_or(1)
                 : table.factor(first, Quantity::time);
      shift = -epoch_of(table, first, start_date);
    }

    values = first + count < table.columns().size() ? first + count : 0;
    // DART's column T holds the sampling mode.
    if (kind == Kind::split && count == 6 && table.columns().size() == 8 &&
        (!table.has_header() || table.columns()[values].heading == "T"))
      ++values;
    if (kind == Kind::number)
      return;

    if (const std::string chosen = section.choice("Date order"); chosen != "detect")
      order = chosen == "day first" ? DateOrder::day_first : DateOrder::month_first;
    else if (kind == Kind::date)
      find_date_order(table);
    if (!start_date)
      throw InputError(table.origin(), "the record has dates, and the case has none",
                       "Add `set Start date = " + format_date(time(table)) +
                         "`, or the date that t = 0 is to have.");
    if (const std::string zone = local_zone(table, first, count);
        !zone.empty() && !section.has_value("UTC offset"))
      throw InputError({table.origin().file}, "the times are not in UTC (`" + excerpt(zone) + "`)",
                       "Set `UTC offset`, or download the record in GMT.");
    shift = *start_date + (section.has_value("UTC offset") ? 3600 * section.number("UTC offset") : 0);
  }

  std::string TimeColumns::date_text(const Table &table) const
  {
    std::string text = table.text(first);
    for (std::size_t c = first + 1; c < first + count; ++c)
      text += ' ' + table.text(c);
    return text;
  }

  void TimeColumns::find_date_order(const Table &table)
  {
    Table all(table.origin().file, {});
    while (order == DateOrder::unknown && all.next_row())
    {
      const bool day_first = parse_date(date_text(all), DateOrder::day_first).has_value(),
                 month_first = parse_date(date_text(all), DateOrder::month_first).has_value();
      if (day_first != month_first)
        order = day_first ? DateOrder::day_first : DateOrder::month_first;
    }
  }

  double TimeColumns::time(const Table &table) const
  {
    if (kind == Kind::number)
      return factor * table.number(first) - shift;

    std::optional<double> moment;
    if (kind == Kind::date)
      moment = parse_date(date_text(table), order);
    else
    {
      const auto part = [&](const std::size_t n)
      { return n < count ? std::clamp(table.number(first + n), -1., 1e4) : 0; };
      moment = to_seconds(static_cast<int>(part(0)), static_cast<int>(part(1)), static_cast<int>(part(2)),
                          3600 * part(3) + 60 * part(4) + part(5));
    }
    if (!moment && order == DateOrder::unknown && is_date(date_text(table)))
      throw InputError(table.origin(),
                       "`" + excerpt(date_text(table)) + "` could have the day or the month first",
                       "Set `Date order`.");
    if (!moment)
      throw InputError(table.origin(),
                       "`" + excerpt(date_text(table)) + "` is not a date like those before it",
                       "Write it like 2010-02-27 06:34:14.");
    return *moment - shift;
  }
}
