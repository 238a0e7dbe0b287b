#include "linalg/qr.hpp"

#include <Eigen/QR>
#include <new>
#include <vector>

#include "base/instantiate.hpp"
#include "blas/dense.hpp"
#include "blas/lapack.hpp"

namespace hypercheb::dense {
namespace {

/// a(:, order) = q · rᵀ, with r lower triangular. q is made only if vectors are wanted.
template <Real T>
struct PivotedQr {
  Matrix<T> q, r;
  std::vector<int> order;
};

void require_workspace(int status) {
  if (status != 0) throw std::bad_alloc();
}

template <Real T>
PivotedQr<T> pivoted_qr(Matrix<T> a, Want want) {
  const int n = cols(a);
  std::vector<int> order(n, 0);
  Matrix<T> r;
  if constexpr (std::is_floating_point_v<T>) {
    Vector<T> reflectors(n);
    require_workspace(routine<T>(LAPACKE_sgeqp3, LAPACKE_dgeqp3)(
        LAPACK_COL_MAJOR, rows(a), n, a.data(), stride(a), order.data(), reflectors.data()));
    r = a.topRows(n).transpose();
    if (want == Want::vectors) {
      require_workspace(routine<T>(LAPACKE_sorgqr, LAPACKE_dorgqr)(
          LAPACK_COL_MAJOR, rows(a), n, n, a.data(), stride(a), reflectors.data()));
    }
    for (int& column : order) --column;
  } else {
    // Q = a R⁻¹ would lose its orthogonality, so each column is built from the reflectors.
    const Eigen::ColPivHouseholderQR<Matrix<T>> qr(a);
    r = qr.matrixQR().topRows(n).transpose();
    std::copy_n(qr.colsPermutation().indices().data(), n, order.begin());
    for (int k = 0; k < n && want == Want::vectors; ++k) {
      Vector<T> column = Vector<T>::Unit(a.rows(), k);
      for (int j = k; j >= 0; --j) {
        T workspace = 0;
        const Index length = a.rows() - j;
        column.tail(length).applyHouseholderOnTheLeft(qr.matrixQR().col(j).tail(length - 1),
                                                      qr.hCoeffs()[j], &workspace);
      }
      a.col(k) = column;
    }
  }
  return {std::move(a), std::move(r), std::move(order)};
}

}  // namespace

template <Real T>
LeastSquaresSolution<T> least_squares(Matrix<T> a, const Vector<T>& b, const Matrix<T>& others) {
  const Index n = a.cols();
  LeastSquaresSolution<T> solution{0, Vector<T>::Zero(n), Vector<T>::Zero(b.size())};
  const PivotedQr<T> qr = pivoted_qr(std::move(a), Want::vectors);
  const T negligible = 100 * epsilon<T>() * abs(qr.r(0, 0));
  while (solution.rank < n && abs(qr.r(solution.rank, solution.rank)) > negligible) ++solution.rank;
  if (solution.rank < n) return solution;

  Matrix<T> y = product<T>(qr.q, b, Use::transposed);
  solve_lower<T>(qr.r, Use::transposed, y);
  for (Index k = 0; k < n; ++k) {
    solution.x[qr.order[k]] = y(k);
    solution.leverage += qr.q.col(k).cwiseAbs2();
  }
  Matrix<T> whitened = others(Eigen::all, qr.order).transpose();
  solve_lower<T>(qr.r, Use::plain, whitened);
  solution.other_leverage = whitened.colwise().squaredNorm().maxCoeff();
  return solution;
}

template <Real T>
Matrix<T> gram_factor(Matrix<T> a) {
  if (a.rows() <= a.cols()) return a;
  if (a.cols() == 1 || !a.allFinite()) return a.colwise().stableNorm();
  const PivotedQr<T> qr = pivoted_qr(std::move(a), Want::values);
  Matrix<T> factor = Matrix<T>::Zero(qr.r.rows(), qr.r.rows());
  for (Index k = 0; k < factor.cols(); ++k)
    factor.col(qr.order[k]).head(k + 1) = qr.r.row(k).head(k + 1);
  return factor;
}

#define INSTANTIATE(T)                       \
  template Matrix<T> gram_factor(Matrix<T>); \
  template LeastSquaresSolution<T> least_squares(Matrix<T>, const Vector<T>&, const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::dense
