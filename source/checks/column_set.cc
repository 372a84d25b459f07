#include <rswe/checks/column_set.h>

#include <Teuchos_BLAS.hpp>
#include <Teuchos_SerialDenseMatrix.hpp>

#include <algorithm>
#include <numeric>
#include <random>

namespace rswe::checks
{
  namespace
  {
    const ColumnSet &as_columns(const ColumnSet::Base &vectors)
    {
      return dynamic_cast<const ColumnSet &>(vectors);
    }

    double product_of(const ColumnSet::Column &a, const ColumnSet::Column &b)
    {
      return Teuchos::BLAS<int, double>().DOT(static_cast<int>(a.size()), a.data(), 1, b.data(), 1);
    }
  }

  ColumnSet::ColumnSet(const std::size_t length, const int n_columns) : length(length), columns(n_columns)
  {
    for (std::shared_ptr<Column> &column : columns)
      column = std::make_shared<Column>(length);
  }

  ColumnSet *ColumnSet::Clone(const int n_columns) const
  {
    return new ColumnSet(length, n_columns);
  }

  ColumnSet *ColumnSet::CloneCopy() const
  {
    std::vector<int> all(columns.size());
    std::iota(all.begin(), all.end(), 0);
    return CloneCopy(all);
  }

  ColumnSet *ColumnSet::CloneCopy(const std::vector<int> &chosen) const
  {
    ColumnSet *const copy = view_of(chosen);
    for (std::shared_ptr<Column> &column : copy->columns)
      column = std::make_shared<Column>(*column);
    return copy;
  }

  ColumnSet *ColumnSet::view_of(const std::vector<int> &chosen) const
  {
    ColumnSet *const view = Clone(0);
    for (const int n : chosen)
      view->columns.push_back(columns[n]);
    return view;
  }

  void ColumnSet::MvTimesMatAddMv(const double alpha, const Base &a, const Matrix &b, const double beta)
  {
    beta == 0 ? MvInit(0) : MvScale(beta);
    for (int n = 0; n < GetNumberVecs(); ++n)
      for (int k = 0; k < a.GetNumberVecs(); ++k)
        Teuchos::BLAS<int, double>().AXPY(static_cast<int>(length), alpha * b(k, n), as_columns(a)[k].data(),
                                          1, columns[n]->data(), 1);
  }

  void ColumnSet::MvAddMv(const double alpha, const Base &a, const double beta, const Base &b)
  {
    for (int n = 0; n < GetNumberVecs(); ++n)
      std::transform(as_columns(a)[n].begin(), as_columns(a)[n].end(), as_columns(b)[n].begin(),
                     columns[n]->begin(),
                     [&](const double of_a, const double of_b) { return alpha * of_a + beta * of_b; });
  }

  void ColumnSet::MvScale(const double factor)
  {
    MvScale(std::vector<double>(columns.size(), factor));
  }

  void ColumnSet::MvScale(const std::vector<double> &factors)
  {
    for (std::size_t n = 0; n < columns.size(); ++n)
      for (double &value : *columns[n])
        value *= factors[n];
  }

  void ColumnSet::MvTransMv(const double alpha, const Base &a, Matrix &products) const
  {
    for (int n = 0; n < GetNumberVecs(); ++n)
      for (int k = 0; k < a.GetNumberVecs(); ++k)
        products(k, n) = alpha * product_of(as_columns(a)[k], *columns[n]);
  }

  void ColumnSet::MvDot(const Base &a, std::vector<double> &products) const
  {
    for (int n = 0; n < GetNumberVecs(); ++n)
      products[n] = product_of(as_columns(a)[n], *columns[n]);
  }

  void ColumnSet::MvNorm(std::vector<double> &norms) const
  {
    for (int n = 0; n < GetNumberVecs(); ++n)
      norms[n] = std::sqrt(product_of(*columns[n], *columns[n]));
  }

  void ColumnSet::SetBlock(const Base &a, const std::vector<int> &chosen)
  {
    for (int n = 0; n < static_cast<int>(chosen.size()); ++n)
      *columns[chosen[n]] = as_columns(a)[n];
  }

  void ColumnSet::MvRandom()
  {
    // Anasazi asks again when a column depends on the others, and must then get other numbers.
    thread_local std::mt19937 random(2);
    for (const std::shared_ptr<Column> &column : columns)
      std::generate(column->begin(), column->end(),
                    [] { return std::normal_distribution<double>()(random); });
  }

  void ColumnSet::MvInit(const double value)
  {
    for (const std::shared_ptr<Column> &column : columns)
      std::fill(column->begin(), column->end(), value);
  }

  void ColumnSet::MvPrint(std::ostream &out) const
  {
    out << columns.size() << " columns of " << length << " numbers\n";
  }
}
