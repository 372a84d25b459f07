#include <rswe/base/parallel.h>
#include <rswe/base/text.h>
#include <rswe/input/calendar.h>
#include <rswe/input/formula_text.h>
#include <rswe/input/text_file.h>
#include <rswe/simulation/earlier_run.h>

#include <algorithm>

namespace rswe
{
  namespace
  {
    /// Dates are large numbers, so two moments count as the same within this many seconds.
    constexpr double same_moment = 1e-5;
  }

  std::shared_ptr<EarlierRun> EarlierRun::named_in(const Input &input)
  {
    const InputSection *const section = input.root().find_subsection("Initial state");
    const Assignment *const type = section != nullptr ? section->find_assignment("Type") : nullptr;
    if (type == nullptr || type->value != "checkpoint")
      return nullptr;

    const Assignment *const file = section->find_assignment("File");
    if (file == nullptr || file->value.empty())
      throw InputError(type->origin, "no `File` is given", "Name the checkpoint.h5 of the earlier run.");
    const std::string path = (std::filesystem::path(file->directory) / file->value).string();
    parallel::agree([&] { require_file(path, file->origin); });
    return std::make_shared<EarlierRun>(path, file->origin);
  }

  EarlierRun::EarlierRun(const std::string &file, const Origin &origin)
    : file(file), origin(origin), contents(restart::Checkpoint::contents_of(file))
  {
  }

  std::string EarlierRun::entry(const std::string &path) const
  {
    const auto found = contents.physics.find(path);
    return found == contents.physics.end() ? "" : found->second;
  }

  bool EarlierRun::had_type(const std::string &type) const
  {
    return std::any_of(contents.physics.begin(), contents.physics.end(),
                       [&](const auto &line) {
                         return std::filesystem::path(line.first).filename() == "Type" && line.second == type;
                       });
  }

  bool EarlierRun::had_formula_in_time() const
  {
    return std::any_of(contents.physics.begin(), contents.physics.end(),
                       [](const auto &line) { return names_in(line.second).count("t") > 0; });
  }

  double EarlierRun::start_time() const
  {
    const std::string text = entry("Start time");
    Constants constants;
    for (const std::string &name : names_in(text))
      if (const std::optional<double> value = to_number(entry("Constants/" + name)))
        constants[name] = *value;
    return text.empty() ? 0 : Expression(text, {}, constants, origin)();
  }

  bool EarlierRun::has_same_equations(const Section &root) const
  {
    const std::map<std::string, std::string> now = root.all_values();
    return std::all_of(now.begin(), now.end(),
                       [&](const auto &line)
                       {
                         return !starts_with(line.first, "Equations/") ||
                                contents.physics.count(line.first) == 0 || entry(line.first) == line.second;
                       });
  }

  void EarlierRun::set_clock(const Section &root, Context &context)
  {
    const double time = contents.grids.front().progress.time;
    const std::optional<double> earlier_date = parse_date(entry("Start date"));
    if (!context.start_date && earlier_date)
    {
      context.start_date = earlier_date;
      root.resolve("Start date", entry("Start date"));
    }
    // A time that was copied from the screen has nine digits.
    if (!root.is_given("Start time") || std::abs(context.start_time - time) <= 1e-8 * std::abs(time))
    {
      context.start_time = time;
      root.resolve("Start time", to_exact_string(time));
    }
    shift = context.start_time - time;
    check_clock(root, context, earlier_date);
    if (context.end_time < context.start_time)
      root.refuse("End time", concat("the hot start is at t = ", context.start_time, ", which is later"),
                  "The clock goes on from the checkpoint, so give the time at the end and not the duration.");
  }

  void EarlierRun::check_clock(const Section &root, const Context &context,
                               const std::optional<double> earlier_date) const
  {
    const double time = contents.grids.front().progress.time;
    const bool had_tide = had_type("tide") || had_type("tidal potential");
    if (earlier_date && context.start_date)
    {
      if (const double fitting = time + (*earlier_date - *context.start_date);
          std::abs(context.start_time - fitting) > same_moment)
        root.refuse(
          root.is_given("Start time") ? "Start time" : "Start date",
          concat("the run would start at ", format_date(*context.start_date + context.start_time),
                 ", and the checkpoint is of ", format_date(*earlier_date + time)),
          concat("Leave `Start date` and `Start time` out, or keep this date and set `Start time = ",
                 to_exact_string(fitting), "`."));
    }
    else if (context.start_date && had_tide)
      root.refuse("Start date", "the checkpoint's run had no date, and with one its tide has another phase",
                  "Leave the date out, or give the earlier run the same.");
    else if (shift != 0 && (had_tide || had_formula_in_time()))
      root.refuse("Start time",
                  concat("the checkpoint is at t = ", to_exact_string(time),
                         ", and what drove its run would jump to another phase"),
                  concat("Leave the entry out or set `Start time = ", to_exact_string(time),
                         "`, so that the clock goes on."));

    if (shift != 0)
      root.log().warn(concat(root.origin("Start time").prefix(), "the checkpoint's t = ", time,
                             " is now t = ", context.start_time,
                             ". Formulas in t, undated files and constituents given by their period follow "
                             "the new clock."));
  }

  /// A tide goes on wherever it acts now. Any other ramp does if its section has the same name, type and
  /// length.
  double EarlierRun::start_of_ramp(const Section &section, const double now, restart::History &history) const
  {
    const std::string path = section.origin("").entry, type = section.text("Type");
    const bool is_tide = type == "tide" || type == "tidal potential";
    const bool goes_on =
      is_tide ? had_type(type) : entry(path + "Type") == type && entry(path + "Ramp") == section.text("Ramp");

    double start = now;
    if (goes_on)
    {
      const std::string name = is_tide ? type : path;
      const auto taken_over = contents.history.ramps.find(name);
      start = shift + (taken_over != contents.history.ramps.end() ? taken_over->second : start_time());
      history.ramps[name] = start;
    }
    if (section.number("Ramp") > 0)
      section.log().info(
        concat("The ramp of ", excerpt(path.substr(0, path.size() - 1)),
               goes_on ? " began in the earlier run, at t = " : " begins now, at t = ", start));
    return start;
  }

  std::shared_ptr<const flow::Interface> EarlierRun::rebuild(const restart::History::Flow &stored,
                                                             const Context &context, Log &log)
  {
    Context &then = contexts.emplace_back(context);
    then.start_time = then.end_time = stored.time;
    then.start_date = stored.start_date;
    try
    {
      Input input;
      for (const auto &[name, value] : stored.entries)
        input.set(concat(name, '=', value));
      const Section section(input, silence);
      section.constants() = stored.constants;
      std::shared_ptr<const flow::Interface> flow = Registry<flow::Interface>::create(section, then, "rest");
      then.initial_state = [made = flow.get()]() -> const flow::Interface & { return *made; };
      flow->require_times(stored.time, stored.time);
      return flow;
    }
    catch (const InputError &error)
    {
      const std::string message = error.what();
      log.warn(concat(origin.prefix(), "the initial state of the earlier run cannot be read again (",
                      message.substr(0, message.find(".\n")),
                      "). The dissipation is that of water at rest, and no earthquake of it moves the bed."));
      return nullptr;
    }
  }

  void EarlierRun::connect(flow::Continuation &initial, const Section &section, const Context &context,
                           restart::History &history)
  {
    if (entry("Equations/Model") == "thermal" && context.model != Model::thermal)
      section.log().warn(origin.prefix() + "the checkpoint's buoyancy is dropped, so its water is no longer "
                                           "in balance. To keep it, set `Equations/Model = thermal`.");

    history.flows = contents.history.flows;
    // A checkpoint without a history is taken to come from a run that began at rest.
    if (history.flows.empty())
      history.flows.emplace_back();

    const auto uplift = std::make_shared<flow::Continuation>();
    uplift->is_whole_uplift = true;
    const auto add_earthquake =
      [&](const std::shared_ptr<const flow::Interface> &flow, const restart::History::Flow &stored)
    {
      const std::vector<double> times = flow->times_of_motion();
      if (!times.empty() && times.back() + stored.lag > context.start_time)
        uplift->moving.emplace_back(flow, stored.lag);
      else
        uplift->fixed.emplace_back(flow, times.empty() ? stored.time : times.back());
      sum_of_earthquakes = uplift;
    };
    for (restart::History::Flow &stored : history.flows)
    {
      stored.lag += shift;
      if (context.model != Model::thermal)
        stored.entries.erase("Buoyancy");
      const std::shared_ptr<const flow::Interface> flow = rebuild(stored, context, section.log());
      if (flow && &stored == &history.flows.front())
        initial.begin_with(flow, stored.time);
      if (flow && flow->moves_bed())
        add_earthquake(flow, stored);
    }

    added_flow = initial.added;
    if (added_flow && added_flow->moves_bed())
      add_earthquake(added_flow, history.flows.emplace_back(section.subsection("Added"), context));
    initial.moving = uplift->moving;
    initial.start_of_ramp = [this, now = context.start_time, &history](const Section &own)
    { return start_of_ramp(own, now, history); };
  }
}
