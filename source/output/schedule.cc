#include <rswe/base/context.h>
#include <rswe/base/text.h>
#include <rswe/output/schedule.h>

#include <iomanip>
#include <limits>

namespace rswe::output
{
  namespace
  {
    constexpr double epsilon = std::numeric_limits<double>::epsilon();
  }

  double Schedule::tolerance(const double time) const
  {
    return 1e-9 * step + 4 * epsilon * std::max(std::abs(time), std::abs(origin));
  }

  bool Schedule::is_due(const double time)
  {
    if (time < upcoming - tolerance(time))
      return false;
    skip_to(time);
    return true;
  }

  void Schedule::skip_to(const double time)
  {
    upcoming = HUGE_VAL;
    if (step == 0)
      return;
    upcoming = origin + step * (std::floor((time + tolerance(time) - origin) / step) + 1);

    // Three times 0.1 should read as 0.3.
    const double decimal = to_number(concat(std::setprecision(15), upcoming)).value_or(upcoming);
    if (std::abs(decimal - upcoming) <= 2 * epsilon * std::abs(upcoming))
      upcoming = decimal;
  }

  double without_sliver(const double wanted, const double limit, const double start_time,
                        const double longest_step)
  {
    const double round_off = 1e-10 * (limit - start_time) + 4e-16 * std::abs(limit);
    return limit - wanted <= std::min(round_off, 1e-3 * longest_step) ? limit : wanted;
  }

  void require_sensible_interval(const Section &section, const std::string &entry, const double interval,
                                 const Context &context, const double most)
  {
    const double count = (context.end_time - context.start_time) / interval;
    if (count > most)
      section.refuse(entry, concat("this gives ", std::round(count), " outputs, and the limit is ", most),
                     "Choose a longer interval.");
    if (interval < 64 * epsilon * std::max(std::abs(context.start_time), std::abs(context.end_time)))
      section.refuse(entry, "the interval is lost in the round-off of such large times",
                     "Measure time from nearer the start, with `Start date` for the calendar.");
  }
}
