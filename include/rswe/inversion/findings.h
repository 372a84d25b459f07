#pragma once

#include <rswe/base/json.h>
#include <rswe/inversion/adjoint_case.h>
#include <rswe/inversion/responses.h>
#include <rswe/inversion/slip_fit.h>

namespace rswe::inversion
{
  /// What an inversion has found: the slip, how well it fits, and how well it predicts.
  struct Findings
  {
    /// The most subfaults. The time of the fit grows with their cube.
    static constexpr std::size_t most_subfaults = 2000;

    /// The numbers of the gauges that have a record. Refuses a case that cannot be inverted.
    static std::vector<std::size_t> gauges_to_fit(const AdjointCase &adjoint);

    /// The @p responses are those of gauges_to_fit().
    Findings(const AdjointCase &adjoint, const Responses &responses);

    void add_to_summary(Json &summary) const;

    /// @name The texts of fit.csv and resolution.csv
    /// @{
    std::string fit_table() const;
    std::string resolution_table() const;
    /// @}

    struct Record
    {
      /// The only record has no skill, and neither has one of a calm sea.
      bool has_skill() const { return !left_out.empty() && samples.misfit() > 0; }

      /// The share of the record's mean square that is predicted without it. It is 1 at best.
      double skill() const { return 1 - std::pow(samples.misfit(left_out) / samples.misfit(), 2); }

      std::string name;
      Observations samples;
      std::vector<double> fitted = {};
      /// What an inversion of the other records predicts. It is empty if there are none.
      std::vector<double> left_out = {};
    };
    std::vector<Record> records;

    /// The subfaults with their slips.
    formats::FaultModel model;
    std::vector<double> resolution;
    double smoothing = 0;
    std::vector<Vec2> trials;
    /// In N m.
    double moment = 0;

    /// The moment magnitude, by the IASPEI's standard form of Kanamori (1977).
    double magnitude() const { return 2. / 3 * (std::log10(moment) - 9.1); }
    /// The trace of the resolution matrix.
    double resolved_parameters() const;

  private:
    void warn_of_doubtful_fit(Log &log) const;
  };
}
