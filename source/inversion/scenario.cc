#include <rswe/base/text.h>
#include <rswe/flow/earthquake/fault_entries.h>
#include <rswe/formats/file_start.h>
#include <rswe/formats/sentinels.h>
#include <rswe/formats/tables/table.h>
#include <rswe/inversion/scenario.h>

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>

namespace rswe::inversion
{
  namespace
  {
    using formats::Fault;

    std::vector<double> slips_in_order(const std::string &path, const std::size_t n_subfaults)
    {
      formats::Table table(path, {path});
      const std::size_t column =
        table.columns().size() == 1 && !table.has_header() ? 0 : table.require("slip", {path});
      const double factor = table.factor(column, formats::Quantity::length);
      std::vector<double> slips;
      while (table.next_row() && slips.size() <= n_subfaults)
      {
        const std::optional<double> slip = table.optional_number(column);
        if (!slip || formats::is_usual_sentinel(*slip) || !(std::abs(*slip) < 1e8))
          table.refuse(table.origin(), "the slip is missing", "Write 0 for a subfault that does not slip.");
        slips.push_back(factor * *slip);
      }
      if (slips.size() != n_subfaults)
        throw InputError({path},
                         concat("it has ", slips.size() > n_subfaults ? "more" : "fewer", " rows than the ",
                                n_subfaults, " subfaults"),
                         "Give a row for each, or a table of faults with those that slip.");
      return slips;
    }

    /// A table that was saved with fewer digits still names the same faults.
    bool is_same_fault(const Fault &a, const Fault &b, const Surface &surface)
    {
      const double near = 1e-3 * std::min(a.length, a.width);
      const auto is_close = [](const double first, const double second)
      { return std::abs(longitude_near(first - second, 0)) < 0.06; };
      return is_close(a.rake, b.rake) && is_close(a.strike, b.strike) && is_close(a.dip, b.dip) &&
             std::abs(a.depth - b.depth) < near && std::abs(a.length - b.length) < near &&
             std::abs(a.width - b.width) < near && a.reference.of_position == b.reference.of_position &&
             a.reference.of_depth == b.reference.of_depth &&
             norm(surface.displacement(a.position, b.position)) < 10 * near;
    }
  }

  std::vector<double> read_slips(const std::string &path, const InversionSettings &settings,
                                 const Context &context)
  {
    const Subfaults &subfaults = settings.subfaults;
    if (const std::string text = formats::FileStart(path).outline();
        !contains(text, "strike") && !contains(text, "rake"))
      return slips_in_order(path, subfaults.size());

    const flow::FaultEntries entries(settings.section, context, "Faults");
    std::vector<double> slips(subfaults.size());
    const std::vector<Fault> &known = subfaults.model.faults;
    for (const Fault &fault : entries.read_other_file(path, {path}, false).faults)
    {
      const auto found = std::find_if(known.begin(), known.end(),
                                      [&](const Fault &subfault)
                                      { return is_same_fault(subfault, fault, subfaults.surface); });
      if (found == known.end())
        throw InputError(fault.origin, "this fault is none of the subfaults, so it has no response",
                         "Keep the places, sizes and angles of the subfaults, and change only the slips.");
      slips[found - known.begin()] += fault.slip;
    }
    return slips;
  }

  /// Unlike the standard library's, Boost's distribution gives the same numbers with every compiler.
  void add_noise(const InversionSettings &settings, std::vector<double> &values)
  {
    boost::random::mt19937 random(settings.noise_seed);
    boost::random::normal_distribution<double> normal;
    for (double &value : values)
      value += settings.noise * normal(random);
  }
}
