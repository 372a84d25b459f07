#include <rswe/base/text.h>
#include <rswe/formats/faults.h>
#include <rswe/formats/fields.h>
#include <rswe/formats/table.h>

namespace rswe::formats
{
  namespace
  {
    constexpr std::size_t most_faults = 100000;
    constexpr double kilometer = 1000, centimeter = 0.01;

    void add(std::vector<Fault> &faults, const Fault &fault)
    {
      if (faults.size() == most_faults)
        throw InputError(fault.origin, concat("a model may have at most ", most_faults, " subfaults"),
                         "Merge neighbours.");
      faults.push_back(fault);
    }

    bool opens_segment(const std::string &lower)
    {
      return contains(lower, "fault_segment") && contains(lower, "dx");
    }

    /// The number after `key ... =` in a segment's header.
    double header_value(const std::string &lower, const std::string &key, const Origin &origin)
    {
      const std::size_t equals = lower.find('=', lower.find(key));
      const std::vector<std::string_view> after =
        words(std::string_view(lower).substr(std::min(equals, lower.size())), " \t=k");
      return number_field(after.empty() ? "" : after.front(), origin);
    }

    /// Empty unless the file has UCSB's segment headers.
    std::vector<Fault> read_ucsb(TextFile file)
    {
      std::vector<Fault> faults;
      double length = 0, width = 0, expected = 0;
      for (std::string line; file.read_line(line) && (expected > 0 || file.origin().line < 50);)
      {
        const Origin origin = file.origin();
        if (const std::string lower = to_lower(line); opens_segment(lower))
        {
          length = kilometer * header_value(lower, "dx", origin);
          width = kilometer * header_value(lower, "dy", origin);
          expected += header_value(lower, "nx", origin) * header_value(lower, "ny", origin);
        }
        // Rows of three numbers outline a segment.
        const std::vector<std::string_view> fields = words(without_comment(line));
        if (expected == 0 || fields.empty() || fields.size() == 3)
          continue;
        const auto number = [&](const std::size_t n)
        { return number_field(n < fields.size() ? fields[n] : "", origin); };
        add(faults, {true,
                     {number(1), number(0)},
                     kilometer * number(2),
                     length,
                     width,
                     number(5),
                     number(6),
                     number(4),
                     centimeter * number(3),
                     origin});
      }
      if (static_cast<double>(faults.size()) != expected)
        throw InputError(
          {file.origin().file},
          concat("the headers announce ", expected, " subfaults, and there are ", faults.size()),
          "The file may be cut short: fetch it again.");
      return faults;
    }
  }

  std::vector<Fault> read_faults(const std::string &path, const Origin &named_at, const bool is_at_centroid)
  {
    std::vector<Fault> faults = read_ucsb({path, named_at, Table::largest_file});
    if (!faults.empty())
      return faults;

    Table table(path, named_at);
    const auto column = [&](const std::string &names, const std::optional<Quantity> quantity)
    {
      const std::size_t index = table.require(names, named_at);
      const double factor = quantity ? table.factor(index, *quantity)
                                     : to_si(table.columns()[index].unit, Quantity::length).value_or(1);
      return [&table, index, factor] { return factor * table.number(index); };
    };
    const auto x = column("longitude|lon|x", {}), y = column("latitude|lat|y", {});
    const auto depth = column("depth", Quantity::length), length = column("length", Quantity::length),
               width = column("width", Quantity::length);
    const auto strike = column("strike", Quantity::angle), dip = column("dip", Quantity::angle),
               rake = column("rake", Quantity::angle);
    const auto slip = column("slip", Quantity::length);
    while (table.next_row())
      add(faults, {is_at_centroid,
                   {x(), y()},
                   depth(),
                   length(),
                   width(),
                   strike(),
                   dip(),
                   rake(),
                   slip(),
                   table.origin()});
    return faults;
  }
}
