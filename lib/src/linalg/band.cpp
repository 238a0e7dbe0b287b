#include "linalg/band.hpp"

#include "blas/lapack.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {

using dense::cols;
using dense::rows;

Vector<double> BandMatrix::operator*(const Vector<double>& x) const {
  Vector<double> y = Vector<double>::Zero(size());
  dense::guarded(cblas_dsbmv)(CblasColMajor, CblasLower, cols(lower_), rows(lower_) - 1, 1,
                              lower_.data(), rows(lower_), x.data(), 1, 0, y.data(), 1);
  return y;
}

BandCholesky::BandCholesky(BandMatrix matrix) : factor_(std::move(matrix.lower_)) {
  const int status = dense::guarded(LAPACKE_dpbtrf_work)(
      LAPACK_COL_MAJOR, 'L', cols(factor_), rows(factor_) - 1, factor_.data(), rows(factor_));
  if (status == 0) return;
  throw ConvergenceError(
      "rounding has left the Galerkin matrix indefinite; lower the order or the radial order");
}

Vector<double> BandCholesky::solve_lower(dense::Use use, Vector<double> b) const {
  dense::guarded(cblas_dtbsv)(
      CblasColMajor, CblasLower, use == dense::Use::plain ? CblasNoTrans : CblasTrans, CblasNonUnit,
      cols(factor_), rows(factor_) - 1, factor_.data(), rows(factor_), b.data(), 1);
  return b;
}

Index count_negative_eigenvalues(BandMatrix matrix) {
  // LAPACK has no L D Lᵀ for bands. As is usual for this count, there is no pivoting.
  Matrix<double>& band = matrix.lower_;
  Index negative = 0;
  for (int j = 0; j < cols(band); ++j) {
    const double pivot = band(0, j);
    if (pivot == 0 || !isfinite(pivot)) {
      throw ConvergenceError("the count of eigenvalues broke down; change the mesh slightly");
    }
    if (pivot < 0) ++negative;
    int below = std::min(rows(band) - 1, cols(band) - 1 - j);
    while (below > 0 && band(below, j) == 0) --below;
    if (below == 0) continue;
    // With one less as its stride, band storage reads as the full trailing matrix.
    dense::guarded(cblas_dsyr)(CblasColMajor, CblasLower, below, -1 / pivot, &band(1, j), 1,
                               &band(0, j + 1), rows(band) - 1);
  }
  return negative;
}

}  // namespace hypercheb
