#pragma once

#include <AnasaziMultiVec.hpp>

#include <memory>
#include <vector>

namespace rswe::checks
{
  /// Vectors of one length on one rank, as Anasazi's solvers need them. Its own adapters are for Epetra,
  /// which new releases of Trilinos lack, and for Tpetra, which deal.II often does not link.
  class ColumnSet : public Anasazi::MultiVec<double>
  {
  public:
    using Base = Anasazi::MultiVec<double>;
    using Column = std::vector<double>;
    using Matrix = Teuchos::SerialDenseMatrix<int, double>;

    /// All values are zero.
    ColumnSet(std::size_t length, int n_columns);

    Column &operator[](const int n) { return *columns[n]; }
    const Column &operator[](const int n) const { return *columns[n]; }

    /// @name As Anasazi::MultiVec describes them
    /// @{
    ColumnSet *Clone(int n_columns) const override;
    ColumnSet *CloneCopy() const override;
    ColumnSet *CloneCopy(const std::vector<int> &chosen) const override;
    ColumnSet *CloneViewNonConst(const std::vector<int> &chosen) override { return view_of(chosen); }
    const ColumnSet *CloneView(const std::vector<int> &chosen) const override { return view_of(chosen); }
    std::ptrdiff_t GetGlobalLength() const override { return static_cast<std::ptrdiff_t>(length); }
    int GetNumberVecs() const override { return static_cast<int>(columns.size()); }

    void MvTimesMatAddMv(double alpha, const Base &a, const Matrix &b, double beta) override;
    void MvAddMv(double alpha, const Base &a, double beta, const Base &b) override;
    void MvScale(double factor) override;
    void MvScale(const std::vector<double> &factors) override;
    void MvTransMv(double alpha, const Base &a, Matrix &products) const override;
    void MvDot(const Base &a, std::vector<double> &products) const override;
    void MvNorm(std::vector<double> &norms) const override;
    void SetBlock(const Base &a, const std::vector<int> &chosen) override;
    /// The numbers are the same in every run.
    void MvRandom() override;
    void MvInit(double value) override;
    void MvPrint(std::ostream &out) const override;
    /// @}

  private:
    ColumnSet *view_of(const std::vector<int> &chosen) const;

    std::size_t length;
    /// A view shares them.
    std::vector<std::shared_ptr<Column>> columns;
  };
}
