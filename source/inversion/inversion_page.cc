#include <rswe/base/build.h>
#include <rswe/base/text.h>
#include <rswe/inversion/inversion_page.h>
#include <rswe/report/chapters.h>
#include <rswe/report/outline.h>
#include <rswe/report/wording.h>

#include <iomanip>

namespace rswe::inversion
{
  namespace
  {
    using formats::Plot;
    using report::number;
    using Page = formats::HtmlPage;
    using Palette = formats::ColorScale::Palette;

    /// @name What keeps the page small
    /// @{
    constexpr double pixels_of_a_map = 2e5;
    constexpr std::size_t most_sensitivity_maps = 6, most_plots = 24;
    /// @}

    Plot::Series series_of(const std::string &label, const std::vector<double> &times,
                           const std::vector<double> &values, const report::TimeUnit &unit,
                           const Plot::Style style = Plot::Style::line)
    {
      Plot::Series series = {label, {}, style};
      for (std::size_t n = 0; n < values.size(); ++n)
        series.points.push_back({times[n] / unit.seconds, values[n]});
      return series;
    }

    Plot plot_of_elevation(const report::TimeUnit &unit)
    {
      return {"", "time (" + unit.name + ')', "elevation (m)", {}, false, report::plot_size};
    }

    /// Gives the pixels inside a convex outline the @p value, unless they have a greater one.
    void paint(const report::Canvas &canvas, std::array<Vec2, 4> corners, const double value,
               std::vector<float> &pixels)
    {
      Vec2 lower = {HUGE_VAL, HUGE_VAL}, upper = {-HUGE_VAL, -HUGE_VAL};
      for (Vec2 &corner : corners)
      {
        corner = {(corner.x - canvas.window.lower.x) / canvas.window.size().x * canvas.width - 0.5,
                  (canvas.window.upper.y - corner.y) / canvas.window.size().y * canvas.height - 0.5};
        lower = {std::min(lower.x, corner.x), std::min(lower.y, corner.y)};
        upper = {std::max(upper.x, corner.x), std::max(upper.y, corner.y)};
      }
      const auto within = [](const double at, const int size)
      { return static_cast<int>(std::clamp(at, 0., size - 1.)); };
      for (int y = within(lower.y, canvas.height); y <= within(upper.y, canvas.height); ++y)
        for (int x = within(lower.x, canvas.width); x <= within(upper.x, canvas.width); ++x)
        {
          int on_the_left = 0;
          for (std::size_t n = 0; n < corners.size(); ++n)
          {
            // Half a pixel to spare closes the gaps between neighbours.
            const Vec2 edge = corners[(n + 1) % corners.size()] - corners[n];
            on_the_left +=
              edge.x * (y - corners[n].y) - edge.y * (x - corners[n].x) > -0.5 * norm(edge) ? 1 : 0;
          }
          if (float &pixel = pixels[static_cast<std::size_t>(y) * canvas.width + x];
              on_the_left == 4 && !(pixel > value))
            pixel = static_cast<float>(value);
        }
    }
  }

  void InversionPage::add_map(const report::Canvas &canvas, const std::vector<float> &values,
                              const std::string &title, const std::string &caption,
                              const std::string &quantity, const Palette palette)
  {
    formats::MapOverlay overlay = {report::outline_of(adjoint.setup.problem), {}};
    for (std::size_t g = 0; g < adjoint.gauges->names.size(); ++g)
      overlay.markers.push_back(
        {adjoint.gauges->places[g], adjoint.gauges->names[g], formats::MapOverlay::Symbol::gauge});
    const formats::MapFigure figure = {
      canvas.window, static_cast<std::size_t>(canvas.width), canvas.sea(), values, palette, quantity, ""};
    page.add_figure(title, caption, figure.svg(overlay), canvas.window.is_wide());
  }

  void InversionPage::add_sensitivity(const std::size_t gauge, const Sensitivity &sensitivity)
  {
    if (n_sensitivity_maps == most_sensitivity_maps)
      return;
    if (n_sensitivity_maps++ == 0)
      page.start_section("Sensitivity");
    const report::Canvas canvas(adjoint.level->state(), report::window_of(adjoint.level->grid),
                                pixels_of_a_map,
                                {[&](const state::GridState &, const state::PatchState &water, const int i,
                                     const int j) { return sensitivity.height(water, i, j); }});
    parallel::on_root(
      [&]
      {
        add_map(
          canvas, canvas.field(0), excerpt(adjoint.gauges->names[gauge]),
          "The highest wave at this gauge from a cubic kilometre of water that is lifted at each place.",
          "sensitivity (m/km³)", Palette::heat);
      });
  }

  void InversionPage::add_responses(const std::string &file, const Responses &responses)
  {
    page.set_title(file, "responses", Page::Tone::good,
                   concat("The responses of ",
                          report::counted(static_cast<double>(responses.gauges.size()), "gauge"), " to ",
                          report::counted(static_cast<double>(responses.n_sources), "subfault"),
                          ", in the linear model."));
    page.start_section("Responses");
    const report::TimeUnit unit = report::time_unit(responses.times.back() - responses.times.front());
    for (std::size_t g = 0; g < std::min(responses.gauges.size(), most_plots); ++g)
    {
      Plot plot = plot_of_elevation(unit);
      plot.series = {
        series_of("", responses.times,
                  responses.series(responses.gauges[g], std::vector<double>(responses.n_sources, 1)), unit)};
      page.add_figure(excerpt(responses.gauges[g].name), "For a metre of slip on all subfaults together.",
                      plot.svg());
    }
  }

  void InversionPage::add_findings(const std::string &file, const Findings *findings)
  {
    const report::Canvas canvas(adjoint.level->state(), window_of_faults(), pixels_of_a_map, {});
    if (findings == nullptr)
      return;
    page.set_title(file, "inverted", Page::Tone::good,
                   concat("The slip on ",
                          report::counted(static_cast<double>(findings->resolution.size()), "subfault"),
                          " from ", report::counted(static_cast<double>(findings->records.size()), "record"),
                          ", in the linear model."));
    page.add_key_figure("Magnitude",
                        findings->moment > 0 ? concat(std::fixed, std::setprecision(2), findings->magnitude())
                                             : "none",
                        concat("a moment of ", std::setprecision(3), findings->moment, " N m"));
    double largest = 0;
    for (const formats::Fault &fault : findings->model.faults)
      largest = std::max(largest, fault.slip);
    page.add_key_figure("Largest slip", number(largest) + " m", "on one subfault");
    page.add_key_figure("Resolved", number(findings->resolved_parameters()),
                        concat("independent numbers, of ", findings->resolution.size()));
    add_skill(*findings);
    add_fault_maps(*findings, canvas);
    add_smoothing(*findings);
  }

  void InversionPage::add_skill(const Findings &findings)
  {
    page.start_section("Skill");
    page.add_paragraph(
      "Enough subfaults fit any record, so the fit says little. What counts is how well a record is "
      "predicted when it is left out. The skill is the share of its mean square that the other records "
      "predict: 1 is perfect, and 0 is no better than a calm sea.");
    Page::Rows rows = {
      {"Gauge", "Skill", "Misfit when left out (m)", "RMS of the record (m)", "Misfit of the fit (m)"}};
    for (const Findings::Record &record : findings.records)
    {
      const bool has_skill = record.has_skill();
      rows.push_back({excerpt(record.name), number(has_skill ? record.skill() : NAN),
                      number(has_skill ? record.samples.misfit(record.left_out) : NAN),
                      number(record.samples.misfit()), number(record.samples.misfit(record.fitted))});
    }
    page.add_table(rows, {Page::Column::text});

    for (std::size_t r = 0; r < std::min(findings.records.size(), most_plots); ++r)
    {
      const Findings::Record &record = findings.records[r];
      const std::vector<double> &times = record.samples.times;
      const report::TimeUnit unit = report::time_unit(times.back() - times.front());
      Plot plot = plot_of_elevation(unit);
      plot.series = {series_of("fit", times, record.fitted, unit),
                     series_of("record", times, record.samples.values, unit)};
      if (!record.left_out.empty())
        plot.series.push_back(
          series_of("predicted without it", times, record.left_out, unit, Plot::Style::dashes));
      page.add_figure(excerpt(record.name), "", plot.svg());
    }
  }

  std::vector<std::array<Vec2, 4>> InversionPage::outlines(const formats::MapWindow &whole) const
  {
    const Subfaults &subfaults = adjoint.settings->subfaults;
    std::optional<formats::Geolocation> geolocation;
    if (subfaults.model.is_geographic)
      geolocation.emplace(adjoint.setup.problem.context, subfaults.origin);

    std::vector<std::array<Vec2, 4>> all;
    for (const formats::Fault &fault : subfaults.model.faults)
    {
      // A steep fault is drawn wider than it looks from above.
      const double top = Subfaults::offset_of(fault, 0),
                   bottom = std::max(Subfaults::offset_of(fault, 1), top + 0.2 * fault.width);
      const auto corner = [&](const double along, const double right)
      {
        const Vec2 place = subfaults.place_on(fault, along * fault.length, right);
        const Vec2 on_mesh = geolocation ? geolocation->from_geographic(place) : place;
        return std::isnan(on_mesh.x) ? whole.center() : whole.nearest(on_mesh);
      };
      all.push_back({corner(-0.5, top), corner(0.5, top), corner(0.5, bottom), corner(-0.5, bottom)});
    }
    return all;
  }

  formats::MapWindow InversionPage::window_of_faults() const
  {
    const formats::MapWindow whole = report::window_of(adjoint.level->grid);
    Vec2 lower = {HUGE_VAL, HUGE_VAL}, upper = {-HUGE_VAL, -HUGE_VAL};
    for (const auto &corners : outlines(whole))
      for (const Vec2 &corner : corners)
      {
        lower = {std::min(lower.x, corner.x), std::min(lower.y, corner.y)};
        upper = {std::max(upper.x, corner.x), std::max(upper.y, corner.y)};
      }
    const double half = 0.7 * std::max(upper.x - lower.x, upper.y - lower.y);
    const Vec2 center = 0.5 * (lower + upper);
    formats::MapWindow window = {center - Vec2{half, half}, center + Vec2{half, half}, whole.is_geographic};
    if (window.is_geographic)
      window = {{window.lower.x, std::max(window.lower.y, -90.)},
                {window.upper.x, std::min(window.upper.y, 90.)},
                true};
    return half > 0 ? window : whole;
  }

  void InversionPage::add_fault_maps(const Findings &findings, const report::Canvas &canvas)
  {
    std::vector<float> slips(canvas.sea().size(), NAN), shares = slips;
    const std::vector<std::array<Vec2, 4>> corners = outlines(report::window_of(adjoint.level->grid));
    for (std::size_t s = 0; s < corners.size(); ++s)
    {
      paint(canvas, corners[s], findings.model.faults[s].slip, slips);
      paint(canvas, corners[s], std::max(findings.resolution[s], 0.), shares);
    }
    page.start_section("Slip");
    add_map(canvas, slips, "Slip", "Seen from above. Where subfaults overlap, the greater value shows.",
            "slip (m)", Palette::heat);
    add_map(canvas, shares, "Resolution",
            "The share of a subfault's slip that the fit gives back to it. Where that is small, the slip is "
            "a mean over many.",
            "resolution", Palette::water);
  }

  void InversionPage::add_smoothing(const Findings &findings)
  {
    if (findings.trials.empty())
      return;
    page.start_section("Smoothing");
    const Plot plot = {
      "",   "smoothing",      "RMS misfit (m)", {{"", findings.trials, Plot::Style::line_and_dots}},
      true, report::plot_size};
    page.add_figure("Cross-validation",
                    "The misfit of the stretches that were held back is least at " +
                      number(findings.smoothing) + '.',
                    plot.svg());
  }

  std::string InversionPage::html()
  {
    const std::vector<std::string> &warnings = adjoint.setup.parameters().log().warnings();
    if (!adjoint.left_out.empty() || !warnings.empty())
      page.start_section("Notes");
    if (!adjoint.left_out.empty())
      page.add_paragraph("The responses leave out " + join(adjoint.left_out, "; ") + '.');
    for (std::size_t w = 0; w < std::min(warnings.size(), most_plots); ++w)
      page.add_message(warnings[w], Page::Tone::doubtful);
    return page.html("Written by " RSWE_BUILD ". The files beside this page have the full results.");
  }
}
