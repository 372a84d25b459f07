#include <rswe/base/text.h>
#include <rswe/flow/earthquake/fault_entries.h>
#include <rswe/formats/faults/fault_format.h>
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

    std::vector<double> slips_by_number(const std::string &path, const Subfaults &subfaults)
    {
      formats::Table table(path, {path});
      const std::size_t of_numbers = table.require("subfault", {path}),
                        of_slips = table.require("slip", {path});
      const double factor = table.factor(of_slips, formats::Quantity::length);
      std::vector<double> slips(subfaults.size());
      std::vector<bool> is_given(slips.size());
      while (table.next_row())
      {
        const double number = table.number(of_numbers);
        if (!(number >= 1 && number <= static_cast<double>(slips.size())) || number != std::floor(number))
          table.refuse(table.origin(), concat("there is no subfault ", number),
                       concat("Give a number from 1 to ", slips.size(), '.'));
        const std::size_t n = static_cast<std::size_t>(number) - 1;
        if (is_given[n])
          table.refuse(table.origin(), concat("the subfault ", number, " already has a slip"),
                       "Give each one row.");
        const std::optional<double> slip = table.optional_number(of_slips);
        if (!slip || formats::is_usual_sentinel(*slip) || !(std::abs(*slip) < 1e8))
          table.refuse(table.origin(), "the slip is missing", "Leave out a subfault that does not slip.");
        slips[n] = factor * *slip;
        is_given[n] = true;
      }
      return slips;
    }
  }

  std::vector<double> read_slips(const std::string &path, const InversionSettings &settings,
                                 const Context &context)
  {
    const Subfaults &subfaults = settings.subfaults;
    const std::string text = formats::FileStart(path).outline();
    if (!contains(text, "strike") && !contains(text, "rake"))
      return slips_by_number(path, subfaults);

    // The tables that `respond` and `invert` write are in metres, whatever the unit of the `Faults` is.
    const formats::FaultModel model =
      contains(text, "reference_of_position")
        ? formats::read_faults({path, {path}, settings.section.log(), &context})
        : flow::FaultEntries(settings.section, context, "Faults")
            .read_other_file(path, {path}, flow::FaultEntries::Wanted::slips);
    std::vector<double> slips(subfaults.size());
    const std::vector<Fault> &known = subfaults.model.faults;
    for (const Fault &fault : model.faults)
    {
      const auto found = std::find_if(known.begin(), known.end(),
                                      [&](const Fault &subfault) {
                                        return Subfaults::is_same_angle(subfault.rake, fault.rake) &&
                                               subfaults.is_same_plane(subfault, fault);
                                      });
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
