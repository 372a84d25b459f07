#pragma once

#include <vector>

namespace rswe::inversion
{
  /// A^T A and A^T b of a problem of least squares, to minimise |A x - b|^2. The algebra is LAPACK's.
  class NormalEquations
  {
  public:
    using Vector = std::vector<double>;

    explicit NormalEquations(std::size_t n_unknowns);

    /// Adds the @p rows of A, one after another, with their @p values in b.
    void add_rows(const Vector &rows, const Vector &values);

    /// Adds the terms of @p other, times a @p weight.
    void add(double weight, const NormalEquations &other);

    std::size_t n_unknowns() const { return size; }

    /// That of A^T A.
    double trace() const;

    /// |A x - b|^2.
    double misfit(const Vector &x) const;

    /// The best x >= 0. The search starts from @p guess, which must not be negative.
    Vector solve_non_negative(Vector guess) const;

    /// The diagonal of (A^T A)^-1 P^T P, where P is a @p part of the rows of A.
    Vector share_of(const NormalEquations &part) const;

  private:
    /// A^T (A x - b).
    Vector gradient(const Vector &x) const;

    /// The best x that is zero at all but the @p free unknowns.
    Vector solve_for(const std::vector<std::size_t> &free) const;

    /// Moves from @p x towards @p target as far as the misfit falls, and holds at zero what would pass it.
    bool descend(Vector &x, const Vector &target) const;

    std::size_t size;
    Vector matrix;
    Vector right_side;
    /// b^T b.
    double squares = 0;
  };
}
