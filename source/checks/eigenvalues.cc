#include <rswe/checks/column_set.h>
#include <rswe/checks/eigenvalues.h>
#include <rswe/stepping/time_method.h>

#include <deal.II/lac/lapack_full_matrix.h>

#include <AnasaziBasicEigenproblem.hpp>
#include <AnasaziBlockKrylovSchurSolMgr.hpp>
#include <AnasaziOperator.hpp>

#include <numeric>
#include <random>

namespace rswe::checks
{
  namespace
  {
    using Vector = std::vector<double>;
    using Apply = std::function<void(const double *, double *)>;

    /// Of the matrix whose column c is written by `column(c, values)`.
    Eigenvalues eigenvalues_of(const std::size_t size,
                               const std::function<void(std::size_t, Vector &)> &column)
    {
      if (size == 0)
        return {};
      dealii::LAPACKFullMatrix<double> matrix(size);
      Vector values(size);
      for (std::size_t c = 0; c < size; ++c)
      {
        column(c, values);
        if (!std::isfinite(std::accumulate(values.begin(), values.end(), 0.)))
          throw RunError("the linearised operator is not finite",
                         "Check the initial state and the boundary data with `rswe check`.");
        for (std::size_t r = 0; r < size; ++r)
          matrix(r, c) = values[r];
      }
      matrix.compute_eigenvalues();
      Eigenvalues found(size);
      for (std::size_t n = 0; n < size; ++n)
        found[n] = matrix.eigenvalue(n);
      return found;
    }

    class AnasaziOperator : public Anasazi::Operator<double>
    {
    public:
      explicit AnasaziOperator(checks::Apply apply) : apply(std::move(apply)) {}

      void Apply(const Anasazi::MultiVec<double> &from, Anasazi::MultiVec<double> &to) const override
      {
        for (int v = 0; v < from.GetNumberVecs(); ++v)
          apply(dynamic_cast<const ColumnSet &>(from)[v].data(), dynamic_cast<ColumnSet &>(to)[v].data());
      }

    private:
      checks::Apply apply;
    };

    /// Gram and Schmidt's method, twice over, because the modes of a strongly non-normal
    /// operator are nearly parallel.
    void extend_orthonormal(std::vector<Vector> &basis, Vector added)
    {
      const auto product = [&](const Vector &other)
      { return std::inner_product(added.begin(), added.end(), other.begin(), 0.); };
      for (int pass = 0; pass < 2; ++pass)
        for (const Vector &known : basis)
          std::transform(added.begin(), added.end(), known.begin(), added.begin(),
                         [share = product(known)](const double a, const double b) { return a - share * b; });
      const double length = std::sqrt(product(added));
      if (length < 1e-12)
        return;
      for (double &value : added)
        value /= length;
      basis.push_back(std::move(added));
    }

    /// An orthonormal basis of the modes that @p apply amplifies most. It is empty if none converges.
    std::vector<Vector> dominant_modes(const std::size_t size, const Apply &apply, const double tolerance,
                                       const int restarts)
    {
      using Vectors = Anasazi::MultiVec<double>;
      const auto start = Teuchos::rcp(new ColumnSet(size, 1));
      std::mt19937 random(1);
      std::generate_n((*start)[0].begin(), size, [&] { return std::normal_distribution<double>()(random); });

      const auto problem =
        Teuchos::rcp(new Anasazi::BasicEigenproblem<double, Vectors, Anasazi::Operator<double>>(
          Teuchos::rcp(new AnasaziOperator(apply)), start));
      problem->setNEV(6);
      problem->setProblem();
      Teuchos::ParameterList parameters;
      parameters.set("Which", "LM")
        .set("Num Blocks", std::min(40, static_cast<int>(size) / 2))
        .set("Maximum Restarts", restarts)
        .set("Convergence Tolerance", tolerance);
      Anasazi::BlockKrylovSchurSolMgr<double, Vectors, Anasazi::Operator<double>>(problem, parameters)
        .solve();

      std::vector<Vector> basis;
      const auto &solution = problem->getSolution();
      for (int v = 0; v < solution.numVecs; ++v)
        extend_orthonormal(basis, dynamic_cast<const ColumnSet &>(*solution.Evecs)[v]);
      return basis;
    }

    /// The eigenvalues of the Jacobian within the dominant modes of @p apply, which is a function of it.
    Eigenvalues ritz_values(Jacobian &jacobian, const Apply &apply)
    {
      // Many neutral modes of nearly one amplitude converge slowly, and rough estimates of them do.
      const int restarts = std::clamp(static_cast<int>(40000 / jacobian.size()), 2, 40);
      std::vector<Vector> basis = dominant_modes(jacobian.size(), apply, 1e-4, restarts);
      if (basis.empty())
        basis = dominant_modes(jacobian.size(), apply, 0.3, 4);
      Vector image(jacobian.size());
      return eigenvalues_of(basis.size(),
                            [&](const std::size_t c, Vector &column)
                            {
                              jacobian.apply(basis[c].data(), image.data());
                              for (std::size_t r = 0; r < basis.size(); ++r)
                                column[r] =
                                  std::inner_product(image.begin(), image.end(), basis[r].begin(), 0.);
                            });
    }
  }

  Eigenvalues dense_eigenvalues(Jacobian &jacobian)
  {
    Vector direction(jacobian.size());
    return eigenvalues_of(jacobian.size(),
                          [&](const std::size_t c, Vector &column)
                          {
                            direction[c] = 1;
                            jacobian.apply(direction.data(), column.data());
                            direction[c] = 0;
                          });
  }

  Eigenvalues extreme_eigenvalues(Jacobian &jacobian, const stepping::TimeMethod &method,
                                  const double time_step)
  {
    const std::size_t size = jacobian.size();
    Vector increment(size), tendency(size);

    // The rightmost modes are those that time stepping amplifies most, if its steps are
    // too short to damp any.
    const double short_step = time_step / 3;
    const Apply propagate = [&](const double *from, double *state)
    {
      constexpr int steps = 30;
      std::copy_n(from, size, state);
      for (int step = 0; step < steps; ++step)
        for (const stepping::TimeMethod::Stage &stage : method.stages)
        {
          jacobian.apply(state, tendency.data());
          for (std::size_t n = 0; n < size; ++n)
            stage.advance(state[n], increment[n], short_step, tendency[n]);
        }
    };

    Eigenvalues found = ritz_values(jacobian, propagate);
    if (found.empty())
      throw RunError("no eigenvalue converged", "Use a mesh that is small enough for the dense method.");
    for (const std::complex<double> &large :
         ritz_values(jacobian, [&](const double *from, double *to) { jacobian.apply(from, to); }))
      found.push_back(large);
    return found;
  }
}
