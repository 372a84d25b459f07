#pragma once

#include <rswe/base/dual.h>
#include <rswe/scheme/operator.h>

#include <complex>

namespace rswe::analysis
{
  /**
   * The derivative of the scheme's tendency at a grid's present state, by Sacado. The unknowns are scaled so
   * that their Euclidean norm is the energy's, in which round-off cannot make a stable operator look
   * unstable.
   */
  class Jacobian
  {
  public:
    /// For one rank.
    explicit Jacobian(const scheme::Grid &grid);

    std::size_t size() const { return 3 * nodes.size(); }

    void apply(const double *direction, double *result);

  private:
    struct Node
    {
      std::size_t patch;
      int i;
      int j;
      /// The scaled unknowns are (eta_scale eta, a u_q + b u_r, c u_r).
      double eta_scale, a, b, c;
    };

    const scheme::Grid &grid;
    std::vector<Node> nodes;
    std::vector<NodeArray<Dual>> states;
    std::optional<scheme::Operator<Dual>> equations;
  };

  using Eigenvalues = std::vector<std::complex<double>>;

  /// All of them, by LAPACK.
  Eigenvalues dense_eigenvalues(Jacobian &jacobian);

  /// Estimates of the rightmost and the largest few, by Anasazi. Steps of @p time_step must be stable.
  Eigenvalues extreme_eigenvalues(Jacobian &jacobian, double time_step);
}
