#include "approximation/rules/gram.hpp"

#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "blas/dense.hpp"
#include "blas/lapack.hpp"
#include "expansion/evaluation.hpp"
#include "linalg/lanczos.hpp"
#include "machine/parallel.hpp"

namespace hypercheb {
namespace {

constexpr Index panel_rows = 504;

template <Real T>
Matrix<T> gram_matrix(const IndexSet& indices, const Matrix<T>& points) {
  std::optional<Matrix<T>> by_moments = gram_by_moments(indices, points);
  Matrix<T> gram = by_moments ? std::move(*by_moments) : gram_by_panels(indices, points);
  const Vector<T> scales = gram_scales<T>(indices);
  for (Index j = 0; j < gram.cols(); ++j) {
    const T scale = scales[j] / T(points.rows());
    for (Index i = j; i < gram.rows(); ++i) gram(i, j) *= scales[i] * scale;
  }
  return gram;
}

/// In the matrix's own storage.
template <Real T>
Buffer<T> pack_lower(Matrix<T> matrix) {
  const auto owner = std::make_shared<Matrix<T>>(std::move(matrix));
  const Index order = owner->rows();
  T* next = owner->data() + order;
  for (Index j = 1; j < order; ++j) next = std::copy_n(&(*owner)(j, j), order - j, next);
  return {std::shared_ptr<T[]>(owner, owner->data()), order * (order + 1) / 2};
}

}  // namespace

template <Real T>
void GramFactor<T>::solve(Matrix<T>& b) const {
  const int order = dense::rows(b);
  if constexpr (std::is_floating_point_v<T>) {
    if (b.cols() == 1) {
      for (const CBLAS_TRANSPOSE use : {CblasNoTrans, CblasTrans}) {
        dense::routine<T>(cblas_stpsv, cblas_dtpsv)(CblasColMajor, CblasLower, use, CblasNonUnit,
                                                    order, lower.data(), b.data(), 1);
      }
      return;
    }
  }
  Matrix<T> full(order, order);
  const T* next = lower.data();
  for (Index j = 0; j < order; next += order - j++) std::copy_n(next, order - j, &full(j, j));
  dense::solve_cholesky<T>(full, b);
}

template <Real T>
Vector<T> gram_scales(const IndexSet& indices) {
  return member_products<T>(indices, Vector<T>::Constant(indices.max_degree() + 1, sqrt(T(2))));
}

template <Real T>
Matrix<T> gram_by_panels(const IndexSet& indices, const Matrix<T>& points) {
  Matrix<T> gram = Matrix<T>::Zero(indices.size(), indices.size());
  parallel_runs(points.rows(), panel_rows, false, [&](Index first, Index count) {
    report_progress("forming the Gram matrix", fraction(first, points.rows()));
    dense::add_gram<T>(gram,
                       basis_matrix<T>(indices, Basis::chebyshev, points.middleRows(first, count)));
  });
  return gram;
}

template <Real T>
GramFactor<T> factor_gram(const IndexSet& indices, const Matrix<T>& points) {
  Matrix<T> matrix = gram_matrix(indices, points);
  const double largest = largest_eigenvalue(matrix.rows(), [&](const Vector<double>& x) {
    return Vector<double>(dense::symmetric_product<T>(matrix, x.cast<T>()).template cast<double>());
  });
  report_progress("factoring the Gram matrix", 0);
  if (!dense::cholesky(matrix)) return {};
  const double inverse_of_least = largest_eigenvalue(matrix.rows(), [&](const Vector<double>& x) {
    Matrix<T> y = x.cast<T>();
    dense::solve_cholesky<T>(matrix, y);
    return Vector<double>(y.template cast<double>());
  });
  return {pack_lower(std::move(matrix)), largest * inverse_of_least};
}

#define INSTANTIATE(T)                                                  \
  template struct GramFactor<T>;                                        \
  template Vector<T> gram_scales(const IndexSet&);                      \
  template Matrix<T> gram_by_panels(const IndexSet&, const Matrix<T>&); \
  template GramFactor<T> factor_gram(const IndexSet&, const Matrix<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
