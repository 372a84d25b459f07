// The budgets and the discharges come from their CSV files, which cover the whole run also after a resume.

#include <rswe/base/text.h>
#include <rswe/report/chapters.h>
#include <rswe/report/wording.h>

#include <fstream>

namespace rswe::report
{
  namespace
  {
    /// Evenly chosen rows of a table whose first column is the time, with its first and its last.
    struct ThinnedTable
    {
      explicit ThinnedTable(const std::filesystem::path &path)
      {
        std::ifstream file(path);
        std::string line, last;
        std::getline(file, line);
        read_names(line);

        constexpr std::size_t most_rows = 4000;
        std::size_t stride = 1;
        for (std::size_t n = 0; std::getline(file, line); ++n)
        {
          last = n % stride == 0 ? "" : line;
          if (last.empty())
            add_row(line);
          if (rows.size() <= most_rows)
            continue;
          for (std::size_t r = 1; 2 * r < rows.size(); ++r)
            rows[r] = rows[2 * r];
          rows.resize(most_rows / 2 + 1);
          stride *= 2;
        }
        if (!last.empty())
          add_row(last);
      }

      /// Undoes formats::csv_line(), but for the mark that it puts before a formula.
      void read_names(const std::string &line)
      {
        names.emplace_back();
        bool is_quoted = false;
        for (std::size_t n = 0; n < line.size(); ++n)
        {
          is_quoted = is_quoted != (line[n] == '"');
          if (line[n] == ',' && !is_quoted)
            names.emplace_back();
          else if (line[n] != '"' || (is_quoted && n > 0 && line[n - 1] == '"'))
            names.back() += line[n];
        }
      }

      TimeUnit unit_of_time() const { return time_unit(rows.back()[0] - rows.front()[0]); }

      formats::Plot empty_plot(const std::string &y_label) const
      {
        return {"", "time (" + unit_of_time().name + ")", y_label, {}, false, plot_size};
      }

      /// A column over the time, less an @p offset.
      std::vector<Vec2> points(const std::size_t column, const double offset) const
      {
        std::vector<Vec2> found;
        found.reserve(rows.size());
        const double unit = unit_of_time().seconds;
        for (const std::vector<double> &row : rows)
          found.push_back({row[0] / unit, row[column] - offset});
        return found;
      }

      void add_row(const std::string &line)
      {
        std::vector<double> &row = rows.emplace_back();
        for (const std::string_view field : words(line, ","))
          row.push_back(to_number(field).value_or(NAN));
        row.resize(names.size(), NAN);
      }

      std::vector<std::string> names;
      std::vector<std::vector<double>> rows;
    };

    /// The change of the column @p total, over its terms, whose names start with its own. If there is a list
    /// of @p endings, they must end in one of those.
    void add_budget(const ThinnedTable &table, const std::string &total, const std::string &title,
                    const std::string &unit, Page &page, const std::string &endings = "")
    {
      const std::vector<double> &first = table.rows.front(), &last = table.rows.back();
      formats::Plot plot = table.empty_plot(total + " (" + unit + ")");
      // Dots show that nothing is known between a few rows.
      using Style = formats::Plot::Style;
      const Style of_total = table.rows.size() < 10 ? Style::line_and_dots : Style::line;
      double initial = 0, change = 0, terms = 0;
      for (std::size_t c = 0; c < table.names.size(); ++c)
      {
        const bool is_total = table.names[c] == total;
        if (!is_total && !starts_with(table.names[c], total + '_'))
          continue;
        if (!is_total && !endings.empty() && !is_among(endings, table.names[c].substr(total.size() + 1)))
          continue;
        (is_total ? change : terms) += last[c] - first[c];
        initial += is_total ? first[c] : 0;

        formats::Plot::Series series = {is_total ? "change" : table.names[c].substr(total.size() + 1),
                                        table.points(c, first[c]), is_total ? of_total : Style::dashes};
        if (is_total ||
            std::any_of(series.points.begin(), series.points.end(), [](const Vec2 &p) { return p.y != 0; }))
          plot.series.push_back(std::move(series));
      }
      page.add_figure(title,
                      concat("It began at ", number(initial), ' ', unit, " and changed by ", number(change),
                             ". The terms leave ", number(std::abs(change - terms)), " unexplained."),
                      plot.svg());
    }
  }

  void add_sections(const Run &run, Page &page)
  {
    if (run.parameters.all_values()["Output/Sections"].empty())
      return;
    const ThinnedTable table(run.folder.path("sections.csv"));
    if (table.rows.empty())
      return;
    page.start_section("Sections");
    constexpr std::size_t most_sections = 12;
    for (std::size_t c = 1; c < table.names.size() && c <= most_sections; ++c)
    {
      formats::Plot plot = table.empty_plot("discharge (m³/s)");
      plot.series = {{"", table.points(c, 0)}};
      page.add_figure(table.names[c].substr(0, table.names[c].rfind('.')),
                      "Positive to the right of the line. It ends at " + number(table.rows.back()[c]) +
                        " m³/s.",
                      plot.svg());
    }
    if (table.names.size() > most_sections + 1)
      page.add_paragraph("`sections.csv` has the other sections too.");
  }

  void add_budgets(const Run &run, Page &page)
  {
    const ThinnedTable table(run.folder.path("statistics.csv"));
    if (table.rows.empty())
      return;
    page.start_section("Budgets");
    page.add_paragraph(concat(
      "The change since the start, and the terms that make it up. They should add up to round-off for the "
      "volume, and to the time error for the energy, which is per density.",
      table.rows.size() < 5 ? " `Output/Statistics interval` gives these plots more points." : ""));
    add_budget(table, "volume", "Volume", "m³", page);
    add_budget(table, "energy", "Energy", "m⁵/s²", page);
    if (run.problem().is_thermal())
      add_budget(table, "buoyancy", "Buoyancy", "m⁴/s²", page);
    const std::vector<Tracer> &tracers = run.problem().tracers;
    for (std::size_t n = 0; n < run.n_tracers_shown(); ++n)
      add_budget(table, tracers[n].name, "Tracer " + tracers[n].name, "units × m³", page,
                 "inflow forcing feedback refinement");
    if (run.n_tracers_shown() < tracers.size())
      page.add_paragraph("`statistics.csv` has the other tracers too.");
  }
}
