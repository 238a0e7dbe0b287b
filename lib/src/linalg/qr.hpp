#pragma once

#include "hypercheb/core/real.hpp"

namespace hypercheb::dense {

template <Real T>
struct LeastSquaresSolution {
  Index rank;            ///< If it is less than the number of columns, x and leverage are zero.
  Vector<T> x;           ///< It minimises ‖a x − b‖₂.
  Vector<T> leverage;    ///< The diagonal of the projection a (aᵀa)⁻¹ aᵀ.
  T other_leverage = 0;  ///< The largest p (aᵀa)⁻¹ pᵀ among the rows p of `others`.
};

/// By QR with column pivoting, for a matrix with no more columns than rows.
template <Real T>
LeastSquaresSolution<T> least_squares(Matrix<T> a, const Vector<T>& b, const Matrix<T>& others);

/// A matrix with the same aᵀa, and no more rows than columns.
template <Real T>
Matrix<T> gram_factor(Matrix<T> a);

}  // namespace hypercheb::dense
