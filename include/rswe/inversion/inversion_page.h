#pragma once

#include <rswe/formats/figures/color_scale.h>
#include <rswe/formats/figures/html_page.h>
#include <rswe/inversion/findings.h>
#include <rswe/inversion/sensitivity.h>
#include <rswe/report/canvas.h>

namespace rswe::inversion
{
  /// report.html of `respond` and `invert`. Only the root rank's page counts.
  class InversionPage
  {
  public:
    explicit InversionPage(const AdjointCase &adjoint) : adjoint(adjoint) {}

    /// Collective. Only the first few gauges get a map.
    void add_sensitivity(std::size_t gauge, const Sensitivity &sensitivity);

    /// For the root rank: each gauge's response to a metre of slip on all subfaults.
    void add_responses(const std::string &file, const Responses &responses);

    /// Collective. The @p findings are null on other ranks than the root.
    void add_findings(const std::string &file, const Findings *findings);

    /// Ends the page with what was left out, and the warnings.
    std::string html();

  private:
    void add_skill(const Findings &findings);
    void add_fault_maps(const Findings &findings, const report::Canvas &canvas);
    void add_smoothing(const Findings &findings);

    /// The corners of each subfault seen from above, in the mesh's coordinates.
    std::vector<std::array<Vec2, 4>> outlines(const formats::MapWindow &whole) const;
    formats::MapWindow window_of_faults() const;
    void add_map(const report::Canvas &canvas, const std::vector<float> &values, const std::string &title,
                 const std::string &caption, const std::string &quantity,
                 formats::ColorScale::Palette palette);

    const AdjointCase &adjoint;
    formats::HtmlPage page;
    std::size_t n_sensitivity_maps = 0;
  };
}
