#include <rswe/inversion/step_times.h>
#include <rswe/output/snapshot_times.h>

namespace rswe::inversion
{
  StepTimes::StepTimes(const Section &section, const Context &context)
    : context(context), rows(section, context), others({output::SnapshotTimes(section, context).schedule})
  {
    for (const char *entry : {"Statistics interval", "Nest interval"})
      if (const std::optional<double> interval = section.optional_positive(entry))
        others.emplace_back(context.start_time, *interval);
  }

  bool StepTimes::reach(const double time)
  {
    for (output::Schedule &schedule : others)
      schedule.is_due(time);
    return rows.is_due(time);
  }

  double StepTimes::next(const double longest_step) const
  {
    double wanted = rows.next();
    for (const output::Schedule &schedule : others)
      wanted = std::min(wanted, schedule.next());
    return output::without_sliver(wanted, context.end_time, context.start_time, longest_step);
  }
}
