// The orthonormal polynomials of the classical measures, and their Gauss rules.
#pragma once

#include "hypercheb/polynomial/gauss.hpp"

namespace hypercheb {

/// The orthonormal polynomials of a measure: x p_k = b_k p_(k+1) + a_k p_k + b_(k−1) p_(k−1).
template <Real T>
struct JacobiMatrix {
  Vector<T> a;
  Vector<T> b;
  T total_mass = 1;
};

/// For the weight (1 − x)^alpha (1 + x)^beta on [−1, 1], with alpha, beta > −1.
template <Real T>
JacobiMatrix<T> jacobi_matrix(int count, const T& alpha, const T& beta) {
  JacobiMatrix<T> matrix{Vector<T>(count), Vector<T>(count)};
  for (int k = 0; k < count; ++k) {
    const T n = T(k + 1), s = 2 * n + alpha + beta, product = n * (n + alpha) * (n + beta);
    // For k = 0 the general forms may be 0/0.
    matrix.a[k] = k == 0 ? (beta - alpha) / s : (beta * beta - alpha * alpha) / (s * (s - 2));
    matrix.b[k] = 2 / s * sqrt(k == 0 ? product / (s + 1) : product * (s - n) / (s * s - 1));
  }
  return matrix;
}

/// For the weight exp(−x²/2).
template <Real T>
JacobiMatrix<T> hermite_matrix(int count) {
  JacobiMatrix<T> matrix{Vector<T>::Zero(count), Vector<T>(count)};
  for (int k = 0; k < count; ++k) matrix.b[k] = sqrt(T(k + 1));
  return matrix;
}

/// For the weight x^(shape − 1) exp(−x) on x > 0.
template <Real T>
JacobiMatrix<T> laguerre_matrix(int count, const T& shape) {
  JacobiMatrix<T> matrix{Vector<T>(count), Vector<T>(count)};
  for (int k = 0; k < count; ++k) {
    matrix.a[k] = T(2 * k) + shape;
    matrix.b[k] = sqrt(T(k + 1) * (T(k) + shape));
  }
  return matrix;
}

/// With as many nodes as the matrix has rows.
template <Real T>
GaussRule<T> gauss_rule(const JacobiMatrix<T>& matrix);

}  // namespace hypercheb
