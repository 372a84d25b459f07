#include <rswe/base/text.h>
#include <rswe/formats/tables/csv_line.h>
#include <rswe/inversion/findings.h>
#include <rswe/inversion/roughness.h>

#include <numeric>

namespace rswe::inversion
{
  namespace
  {
    /// Calls `visit(time, value)` for the samples of a record that lie in its window, and from @p first to @p
    /// last.
    template <typename Visit>
    void for_each_sample(const output::GaugeRecord &record, const double first, const double last,
                         const Visit &visit)
    {
      for (std::size_t n = 0; n < record.series.times.size(); ++n)
        if (const double time = record.series.times[n];
            time >= std::max(record.window.x, first) && time <= std::min(record.window.y, last))
          visit(time, record.series.values[n]);
    }

    Origin origin_of_record(const AdjointCase &adjoint, const std::size_t gauge)
    {
      return adjoint.setup.parameters()
        .subsection("Output")
        .subsection("Record " + adjoint.gauges->names[gauge])
        .origin();
    }

    /// The responses are straight lines between their rows, which cuts off the crests of a denser record.
    void warn_of_sparse_rows(const AdjointCase &adjoint, const Findings::Record &record)
    {
      const std::vector<double> &times = record.samples.times;
      const double spacing = (times.back() - times.front()) / static_cast<double>(times.size());
      const Section output = adjoint.setup.parameters().subsection("Output");
      if (spacing > 0 && adjoint.row_interval() > 2.5 * std::max(spacing, adjoint.level->longest_step()))
        output.log().warn(output.origin("Gauge interval").prefix() + "the record `" + excerpt(record.name) +
                          "` is denser, and the fit misses what lies between the rows. Shorten the "
                          "interval, or leave it out.");
    }

    [[noreturn]] void refuse_empty_window(const AdjointCase &adjoint, const std::size_t gauge)
    {
      throw InputError(origin_of_record(adjoint, gauge), "the record has no value to fit during the run",
                       "Check its `Misfit window`, `Start date` and `End time`.");
    }
  }

  std::vector<std::size_t> Findings::gauges_to_fit(const AdjointCase &adjoint)
  {
    const Subfaults &subfaults = adjoint.settings->subfaults;
    if (subfaults.size() > most_subfaults)
      throw InputError(
        subfaults.origin,
        concat("there are ", subfaults.size(), " subfaults, and `invert` takes at most ", most_subfaults),
        "Merge neighbours. A few gauges resolve far fewer.");
    if (adjoint.gauges->records.empty())
      throw InputError(
        adjoint.setup.parameters().subsection("Output").origin(), "no gauge has a record to fit",
        "Add a `subsection Record " + excerpt(adjoint.gauges->names.front()) + "` with its `File`.");

    const Context &context = adjoint.setup.problem.context;
    std::vector<std::size_t> gauges;
    double n_samples = 0;
    for (const auto &[gauge, record] : adjoint.gauges->records)
    {
      const double before = n_samples;
      for_each_sample(record, context.start_time, context.end_time, [&](double, double) { ++n_samples; });
      if (n_samples == before)
        refuse_empty_window(adjoint, gauge);
      if (constexpr double most_values = 2e8; n_samples * static_cast<double>(subfaults.size()) > most_values)
        throw InputError(origin_of_record(adjoint, gauge),
                         concat("the samples times the subfaults are more than ", most_values),
                         "Shorten the `Misfit window`, or thin the record.");
      gauges.push_back(gauge);
    }
    return gauges;
  }

  Findings::Findings(const AdjointCase &adjoint, const Responses &responses)
    : model(adjoint.settings->subfaults.model)
  {
    const InversionSettings &settings = *adjoint.settings;
    const double last = std::min(responses.times.back(), adjoint.setup.problem.context.end_time);
    for (const auto &[number, record] : adjoint.gauges->records)
    {
      const Responses::Gauge &gauge = responses.gauges[records.size()];
      Observations &samples = records.emplace_back(Record{gauge.name, {}}).samples;
      for_each_sample(record, responses.times.front(), last,
                      [&](const double time, const double value)
                      {
                        const std::vector<double> row = responses.at(gauge, time);
                        samples.times.push_back(time);
                        samples.values.push_back(value);
                        samples.responses.insert(samples.responses.end(), row.begin(), row.end());
                      });
      if (samples.times.empty())
        refuse_empty_window(adjoint, number);
      warn_of_sparse_rows(adjoint, records.back());
    }

    const NormalEquations roughness = roughness_of(settings.subfaults);
    const auto fit_without = [&](const Record *left_out)
    {
      std::vector<const Observations *> used;
      for (const Record &record : records)
        if (&record != left_out)
          used.push_back(&record.samples);
      return SlipFit(used, roughness, settings.smoothing);
    };
    // The time of a fit grows with the cube of the subfaults, and many of them take minutes.
    Log &log = settings.section.log();
    const bool is_slow = settings.subfaults.size() > 500;
    if (is_slow)
      log.info(concat("Fitting ", settings.subfaults.size(), " subfaults",
                      settings.smoothing ? "." : ". A given `Smoothing` would save most of the time."));
    const SlipFit fit = fit_without(nullptr);
    if (!fit.has_signal())
      throw InputError(settings.subfaults.origin, "no subfault moves any gauge at the times of its record",
                       "Check the places of both, `End time` and each `Misfit window`.");
    resolution = fit.resolution();
    smoothing = fit.smoothing;
    trials = fit.trials;
    for (std::size_t s = 0; s < model.faults.size(); ++s)
      model.faults[s].slip = fit.slip[s];
    moment = settings.rigidity * settings.subfaults.potency(fit.slip);

    // The smoothing is chosen anew each time, so that the record that is left out has no say at all.
    for (Record &record : records)
    {
      record.fitted = record.samples.predict(fit.slip);
      if (records.size() == 1)
        break;
      if (is_slow)
        log.info("Fitting without `" + excerpt(record.name) + "`.");
      record.left_out = record.samples.predict(fit_without(&record).slip);
    }
    warn_of_doubtful_fit(log);
  }

  void Findings::warn_of_doubtful_fit(Log &log) const
  {
    if (moment == 0)
      log.warn("No slip fits better than none. Check the rake, and the signs and times of the records.");
    if (records.size() == 1)
      log.warn("With one record nothing can be left out, so there is no measure of skill.");
    for (const Record &record : records)
      if (record.has_skill() && record.skill() < 0)
        log.warn("The other records predict `" + excerpt(record.name) +
                 "` worse than a calm sea would. The fit there is no evidence for the slip.");
    for (const Record &record : records)
      if (record.samples.misfit(record.fitted) > 0.8 * record.samples.misfit())
        log.warn("The slip explains little of the record `" + excerpt(record.name) +
                 "`. Check its tide, its times, and whether its `Misfit window` holds the wave.");
    if (std::any_of(model.faults.begin(), model.faults.end(),
                    [](const formats::Fault &fault) { return fault.slip > 0.01 * fault.length; }))
      log.warn("A subfault slips by more than a hundredth of its length. Check the units of the records, and "
               "whether the wave reaches them in time, or give a larger `Smoothing`.");
  }

  double Findings::resolved_parameters() const
  {
    return std::accumulate(resolution.begin(), resolution.end(), 0.);
  }

  void Findings::add_to_summary(Json &summary) const
  {
    summary.set("moment", moment);
    summary.set("magnitude", magnitude());
    summary.set("smoothing", smoothing);
    summary.set("resolved_parameters", resolved_parameters());
    Json all;
    for (const Record &record : records)
    {
      Json own;
      own.set("misfit", record.samples.misfit(record.fitted));
      own.set("samples", static_cast<double>(record.samples.times.size()));
      own.set("rms", record.samples.misfit());
      if (!record.left_out.empty())
        own.set("left_out_misfit", record.samples.misfit(record.left_out));
      if (record.has_skill())
        own.set("skill", record.skill());
      all.set(record.name, own);
    }
    summary.set("records", all);
  }

  std::string Findings::fit_table() const
  {
    std::string csv = "gauge,time,record,fit,left_out\n";
    for (const Record &record : records)
      for (std::size_t n = 0; n < record.fitted.size(); ++n)
      {
        std::string name = formats::csv_line(std::vector{record.name});
        name.back() = ',';
        csv += concat(name, to_exact_string(record.samples.times[n]), ',',
                      to_exact_string(record.samples.values[n]), ',', to_exact_string(record.fitted[n]), ',',
                      record.left_out.empty() ? "" : to_exact_string(record.left_out[n]), '\n');
      }
    return csv;
  }

  std::string Findings::resolution_table() const
  {
    std::string csv = "subfault,slip,resolution\n";
    for (std::size_t s = 0; s < resolution.size(); ++s)
      csv += formats::csv_line({static_cast<double>(s + 1), model.faults[s].slip, resolution[s]});
    return csv;
  }
}
