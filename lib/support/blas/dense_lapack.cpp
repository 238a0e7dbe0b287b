#include <utility>

#include "blas/dense.hpp"
#include "blas/lapack.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::dense {
namespace {

CBLAS_TRANSPOSE flag(Use use) { return use == Use::plain ? CblasNoTrans : CblasTrans; }

}  // namespace

template <Real T>
void add_product(MutableView<T> c, const View<T>& a, Use use_a, const View<T>& b, Use use_b) {
  const int inner = use_a == Use::plain ? cols(a) : rows(a);
  if (c.size() == 0 || inner == 0) return;
  if (c.cols() == 1 && use_b == Use::plain) {
    routine<T>(cblas_sgemv, cblas_dgemv)(CblasColMajor, flag(use_a), rows(a), cols(a), 1, a.data(),
                                         stride(a), b.data(), 1, 1, c.data(), 1);
    return;
  }
  routine<T>(cblas_sgemm, cblas_dgemm)(CblasColMajor, flag(use_a), flag(use_b), rows(c), cols(c),
                                       inner, 1, a.data(), stride(a), b.data(), stride(b), 1,
                                       c.data(), stride(c));
}

template <Real T>
void add_gram(Matrix<T>& c, const View<T>& a) {
  routine<T>(cblas_ssyrk, cblas_dsyrk)(CblasColMajor, CblasLower, CblasTrans, cols(a), rows(a), 1,
                                       a.data(), stride(a), 1, c.data(), stride(c));
}

template <Real T>
Vector<T> symmetric_product(const Matrix<T>& a, const Vector<T>& x) {
  Vector<T> y = Vector<T>::Zero(x.size());
  routine<T>(cblas_ssymv, cblas_dsymv)(CblasColMajor, CblasLower, rows(a), 1, a.data(), stride(a),
                                       x.data(), 1, 0, y.data(), 1);
  return y;
}

template <Real T>
bool cholesky(Matrix<T>& a) {
  return routine<T>(LAPACKE_spotrf_work, LAPACKE_dpotrf_work)(LAPACK_COL_MAJOR, 'L', rows(a),
                                                              a.data(), stride(a)) == 0;
}

template <Real T>
void solve_lower(const Matrix<T>& factor, Use use, MutableView<T> b) {
  if (b.cols() == 1) {
    routine<T>(cblas_strsv, cblas_dtrsv)(CblasColMajor, CblasLower, flag(use), CblasNonUnit,
                                         rows(b), factor.data(), stride(factor), b.data(), 1);
    return;
  }
  routine<T>(cblas_strsm, cblas_dtrsm)(CblasColMajor, CblasLeft, CblasLower, flag(use),
                                       CblasNonUnit, rows(b), cols(b), 1, factor.data(),
                                       stride(factor), b.data(), stride(b));
}

Matrix<double> cholesky_inverse(Matrix<double> factor) {
  guarded(LAPACKE_dpotri_work)(LAPACK_COL_MAJOR, 'L', rows(factor), factor.data(), stride(factor));
  return factor.selfadjointView<Eigen::Lower>();
}

template <Real T>
Lu<T> lu(Matrix<T> a) {
  std::vector<int> pivots(a.rows());
  const int status = routine<T>(LAPACKE_sgetrf_work, LAPACKE_dgetrf_work)(
      LAPACK_COL_MAJOR, rows(a), cols(a), a.data(), stride(a), pivots.data());
  return {std::move(a), std::move(pivots), status != 0};
}

template <Real T>
Vector<T> solve(const Lu<T>& lu, Vector<T> b) {
  routine<T>(LAPACKE_sgetrs_work, LAPACKE_dgetrs_work)(LAPACK_COL_MAJOR, 'N', rows(b), 1,
                                                       lu.factors.data(), stride(lu.factors),
                                                       lu.pivots.data(), b.data(), rows(b));
  return b;
}

template <Real T>
Spectrum<T> symmetric_spectrum(Matrix<T> a, Want want) {
  Vector<T> values(a.rows());
  const int status = routine<T>(LAPACKE_ssyevd, LAPACKE_dsyevd)(
      LAPACK_COL_MAJOR, want == Want::vectors ? 'V' : 'N', 'L', rows(a), a.data(), stride(a),
      values.data());
  if (status != 0) throw ConvergenceError("the symmetric eigensolver did not converge");
  return {std::move(values), want == Want::vectors ? std::move(a) : Matrix<T>()};
}

Vector<double> tridiagonal_eigenvalues(Vector<double> diagonal, Vector<double> beside) {
  if (LAPACKE_dsterf(rows(diagonal), diagonal.data(), beside.data()) != 0) {
    throw ConvergenceError("the tridiagonal eigensolver did not converge");
  }
  return diagonal;
}

HYPERCHEB_INSTANTIATE_DENSE(float)
HYPERCHEB_INSTANTIATE_DENSE(double)

}  // namespace hypercheb::dense
