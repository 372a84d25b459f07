#include <rswe/base/error.h>
#include <rswe/inversion/normal_equations.h>

#include <deal.II/lac/lapack_full_matrix.h>
#include <deal.II/lac/vector.h>

#include <numeric>

namespace rswe::inversion
{
  namespace
  {
    using Matrix = dealii::LAPACKFullMatrix<double>;

    double inner(const std::vector<double> &a, const double *b)
    {
      return std::inner_product(a.begin(), a.end(), b, 0.);
    }

    /// The Cholesky factors of some rows and the same columns of a square @p matrix of the @p size. The
    /// @p ridge is added to its diagonal.
    Matrix factorize(const std::vector<double> &matrix, const std::size_t size,
                     const std::vector<std::size_t> &chosen, const double ridge)
    {
      Matrix part(chosen.size());
      for (std::size_t c = 0; c < chosen.size(); ++c)
      {
        for (std::size_t r = 0; r < chosen.size(); ++r)
          part(r, c) = matrix[chosen[c] * size + chosen[r]];
        part(c, c) += ridge;
      }
      part.set_property(dealii::LAPACKSupport::symmetric);
      part.compute_cholesky_factorization();
      return part;
    }

    /// This share of the trace keeps the matrix positive definite against round-off, even without smoothing.
    constexpr double least_ridge = 1e-14;
  }

  NormalEquations::NormalEquations(const std::size_t n_unknowns)
    : size(n_unknowns), matrix(size * size), right_side(size)
  {
  }

  void NormalEquations::add_rows(const Vector &rows, const Vector &values)
  {
    if (values.empty())
      return;
    Matrix transpose(size, values.size()), product(size);
    for (std::size_t r = 0; r < values.size(); ++r)
      for (std::size_t c = 0; c < size; ++c)
      {
        transpose(c, r) = rows[r * size + c];
        right_side[c] += rows[r * size + c] * values[r];
      }
    transpose.mTmult(product, transpose);
    for (std::size_t c = 0; c < size; ++c)
      for (std::size_t r = 0; r < size; ++r)
        matrix[c * size + r] += product(r, c);
    squares += inner(values, values.data());
  }

  void NormalEquations::add(const double weight, const NormalEquations &other)
  {
    for (std::size_t n = 0; n < matrix.size(); ++n)
      matrix[n] += weight * other.matrix[n];
    for (std::size_t n = 0; n < size; ++n)
      right_side[n] += weight * other.right_side[n];
    squares += weight * other.squares;
  }

  double NormalEquations::trace() const
  {
    double sum = 0;
    for (std::size_t n = 0; n < size; ++n)
      sum += matrix[n * size + n];
    return sum;
  }

  NormalEquations::Vector NormalEquations::gradient(const Vector &x) const
  {
    Vector found(size);
    for (std::size_t c = 0; c < size; ++c)
      for (std::size_t r = 0; r < size && x[c] != 0; ++r)
        found[r] += matrix[c * size + r] * x[c];
    for (std::size_t r = 0; r < size; ++r)
      found[r] -= right_side[r];
    return found;
  }

  double NormalEquations::misfit(const Vector &x) const
  {
    return std::max(inner(x, gradient(x).data()) - inner(x, right_side.data()) + squares, 0.);
  }

  NormalEquations::Vector NormalEquations::solve_for(const std::vector<std::size_t> &free) const
  {
    Vector x(size);
    if (free.empty())
      return x;
    dealii::Vector<double> values(free.size());
    for (std::size_t n = 0; n < free.size(); ++n)
      values[n] = right_side[free[n]];
    factorize(matrix, size, free, least_ridge * trace()).solve(values);
    for (std::size_t n = 0; n < free.size(); ++n)
      x[free[n]] = values[n];
    return x;
  }

  bool NormalEquations::descend(Vector &x, const Vector &target) const
  {
    // Up to where the first positive unknown reaches zero, the misfit must fall, unless others start at zero.
    double first_stop = 1;
    for (std::size_t n = 0; n < size; ++n)
      if (x[n] > 0 && target[n] < 0)
        first_stop = std::min(first_stop, x[n] / (x[n] - target[n]));

    const Vector slope = gradient(x);
    constexpr int most_halvings = 60;
    double step = 1;
    for (int halving = 0; halving < most_halvings; ++halving)
    {
      Vector trial(size), move(size);
      for (std::size_t n = 0; n < size; ++n)
      {
        const bool stops = target[n] < 0 && x[n] / (x[n] - target[n]) <= step;
        trial[n] = stops ? 0 : std::max(x[n] + step * (target[n] - x[n]), 0.);
        move[n] = trial[n] - x[n];
      }
      if (inner(move, slope.data()) + inner(move, gradient(trial).data()) < 0)
      {
        x = trial;
        return true;
      }
      step = step > first_stop && (step / 2 < first_stop || step < 1e-3) ? first_stop : step / 2;
    }
    return false;
  }

  /**
   * The method of active sets (Lawson and Hanson 1974, chapter 23), which solves for the positive unknowns
   * and then frees those that would grow. Freeing all of them at once, and projecting each step onto x >= 0,
   * makes it take a few factorisations in place of one for each unknown. The misfit falls in every step, so
   * it cannot cycle.
   */
  NormalEquations::Vector NormalEquations::solve_non_negative(Vector guess) const
  {
    Vector x = std::move(guess);
    const double tolerance = 1e-13 * std::sqrt(inner(right_side, right_side.data()));
    bool is_best_on_its_face = false;
    Vector last_best;
    for (std::size_t round = 0; round < 1000 + 100 * size; ++round)
    {
      const Vector slope = gradient(x);
      std::vector<std::size_t> free;
      bool frees_any = false;
      for (std::size_t n = 0; n < size; ++n)
        if (x[n] > 0 || (is_best_on_its_face && slope[n] < -tolerance))
        {
          free.push_back(n);
          frees_any = frees_any || x[n] == 0;
        }
      if (is_best_on_its_face)
      {
        // Round-off ends the search where the misfit no longer falls.
        if (!frees_any || (!last_best.empty() && misfit(x) >= misfit(last_best)))
          return x;
        last_best = x;
      }

      const Vector target = solve_for(free);
      if (std::all_of(target.begin(), target.end(), [](const double value) { return value >= 0; }))
      {
        x = target;
        is_best_on_its_face = true;
      }
      else
        is_best_on_its_face = !descend(x, target);
    }
    throw RunError("the search for a slip that is not negative does not end", "Give a larger `Smoothing`.");
  }

  NormalEquations::Vector NormalEquations::share_of(const NormalEquations &part) const
  {
    std::vector<std::size_t> all(size);
    std::iota(all.begin(), all.end(), 0);
    Matrix shares(size);
    for (std::size_t c = 0; c < size; ++c)
      for (std::size_t r = 0; r < size; ++r)
        shares(r, c) = part.matrix[c * size + r];
    factorize(matrix, size, all, least_ridge * trace()).solve(shares);
    Vector diagonal(size);
    for (std::size_t n = 0; n < size; ++n)
      diagonal[n] = shares(n, n);
    return diagonal;
  }
}
