#pragma once

#include <rswe/base/dual.h>
#include <rswe/stepping/level.h>

#include <complex>

namespace rswe::checks
{
  /**
   * The derivative of the scheme's tendency at a grid's present state, by Sacado. The unknowns are
   * scaled so that their Euclidean norm is the energy's, in which round-off cannot make a stable
   * operator look unstable.
   */
  class Jacobian
  {
  public:
    /// It works on one rank only, and leaves the state of the level as it is.
    explicit Jacobian(stepping::Level &level);

    std::size_t size() const { return n_unknowns * nodes.size(); }

    void apply(const double *direction, double *result);

  private:
    struct Node
    {
      std::size_t patch;
      int i;
      int j;
      /// The scaled unknowns are (eta_scale eta, a u_q + b u_r, c u_r).
      double eta_scale, a, b, c;
      /// In the thermal model, eta_scale goes with the changes of h theta and of tau times h instead.
      double contrast;
    };

    double time;
    int n_unknowns;
    std::vector<Node> nodes;
    std::vector<NodeArray<Dual>> states;
    std::unique_ptr<stepping::Operator<Dual>> tendencies;
  };
}
