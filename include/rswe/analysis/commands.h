#pragma once

#include <rswe/base/log.h>
#include <rswe/simulation/options.h>

#include <complex>

/// The commands that study a case instead of just running it. Each reports to its log.
namespace rswe::analysis
{
  /// Validates a case and reports on its size, time step and boundaries. Throws if it could not run.
  void check(const Options &options, Log &log);

  struct Refinement
  {
    int nodes = 0;
    double l2 = 0;
    /// Since the refinement before; NaN for the first.
    double rate = NAN;
  };

  /// Runs a case with each number of @p nodes a side, without its output, and measures the error at the end.
  std::vector<Refinement> converge(const Options &options, const std::vector<int> &nodes, Log &log);

  struct Spectrum
  {
    /// In 1/s, rightmost first.
    std::vector<std::complex<double>> eigenvalues;
    /// If not, they are estimates of the rightmost and the largest few.
    bool is_complete = true;
    double growth_rate = 0;
    double largest_stable_cfl = 0;
  };

  /// The eigenvalues of the semi-discrete operator, linearised about the initial state.
  Spectrum spectrum(const Options &options, Log &log, std::size_t most_dense_unknowns = 3000);

  /// Measures the time step beside a plain stream, and time against error. @p is_quick takes small sizes
  /// only.
  void bench(bool is_quick, const std::string &filter, const std::vector<std::string> &overrides, Log &log);
}
