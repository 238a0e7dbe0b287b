// Dense linear algebra behind plain functions: BLAS and LAPACK for float and double, Eigen for
// quad. Eigen's decompositions are slow to compile, so only these and linalg/qr.cpp
// instantiate them.
#pragma once

#include <vector>

#include "hypercheb/core/real.hpp"

namespace hypercheb::dense {

template <class T>
using View = Eigen::Ref<const Matrix<T>>;
template <class T>
using MutableView = Eigen::Ref<Matrix<T>>;

enum class Use { plain, transposed };

/// c += op(a) · op(b).
template <Real T>
void add_product(MutableView<T> c, const View<T>& a, Use use_a, const View<T>& b, Use use_b);

/// op(a) · op(b).
template <Real T>
Matrix<T> product(const View<T>& a, const View<T>& b, Use use_a = Use::plain,
                  Use use_b = Use::plain) {
  Matrix<T> c = Matrix<T>::Zero(use_a == Use::plain ? a.rows() : a.cols(),
                                use_b == Use::plain ? b.cols() : b.rows());
  add_product<T>(c, a, use_a, b, use_b);
  return c;
}

/// Adds aᵀa to the lower triangle of c.
template <Real T>
void add_gram(Matrix<T>& c, const View<T>& a);

/// a · x, reading only the lower triangle of the symmetric matrix a.
template <Real T>
Vector<T> symmetric_product(const Matrix<T>& a, const Vector<T>& x);

/// Overwrites the lower triangle of a with R, where a = R Rᵀ. False unless a is positive definite.
template <Real T>
bool cholesky(Matrix<T>& a);

/// Overwrites b with op(R)⁻¹ b, where R is the lower triangle of `factor`.
template <Real T>
void solve_lower(const Matrix<T>& factor, Use use, MutableView<T> b);

/// Overwrites b with (R Rᵀ)⁻¹ b.
template <Real T>
void solve_cholesky(const Matrix<T>& factor, MutableView<T> b) {
  solve_lower<T>(factor, Use::plain, b);
  solve_lower<T>(factor, Use::transposed, b);
}

/// (R Rᵀ)⁻¹, with both of its triangles.
Matrix<double> cholesky_inverse(Matrix<double> factor);

/// An LU factorisation with partial pivoting.
template <Real T>
struct Lu {
  Matrix<T> factors;
  std::vector<int> pivots;
  bool singular = false;  ///< A pivot is exactly zero.
};

template <Real T>
Lu<T> lu(Matrix<T> a);

template <Real T>
Vector<T> solve(const Lu<T>& lu, Vector<T> b);

enum class Want { values, vectors };

template <Real T>
struct Spectrum {
  Vector<T> values;   ///< Ascending.
  Matrix<T> vectors;  ///< Orthonormal columns; empty unless wanted.
};

/// Of the finite symmetric matrix whose lower triangle is in a.
template <Real T>
Spectrum<T> symmetric_spectrum(Matrix<T> a, Want want);

/// Ascending, of a symmetric tridiagonal matrix. A last, spare entry of `beside` is ignored.
Vector<double> tridiagonal_eigenvalues(Vector<double> diagonal, Vector<double> beside);

}  // namespace hypercheb::dense

#define HYPERCHEB_INSTANTIATE_DENSE(T)                                                    \
  template void add_product<T>(MutableView<T>, const View<T>&, Use, const View<T>&, Use); \
  template void add_gram<T>(Matrix<T>&, const View<T>&);                                  \
  template Vector<T> symmetric_product(const Matrix<T>&, const Vector<T>&);               \
  template bool cholesky(Matrix<T>&);                                                     \
  template void solve_lower<T>(const Matrix<T>&, Use, MutableView<T>);                    \
  template Lu<T> lu(Matrix<T>);                                                           \
  template Vector<T> solve(const Lu<T>&, Vector<T>);                                      \
  template Spectrum<T> symmetric_spectrum(Matrix<T>, Want);
