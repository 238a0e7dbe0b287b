// Symmetric band matrices, in LAPACK's storage.
#pragma once

#include "blas/dense.hpp"

namespace hypercheb {

class BandMatrix {
 public:
  /// The zero matrix, with room for `subdiagonals` diagonals below the main one.
  BandMatrix(Index size, Index subdiagonals)
      : lower_(Matrix<double>::Zero(subdiagonals + 1, size)) {}

  Index size() const { return lower_.cols(); }

  /// An entry with column ≤ row ≤ column + subdiagonals.
  double& operator()(Index row, Index column) { return lower_(row - column, column); }

  Vector<double> operator*(const Vector<double>& x) const;

 private:
  friend class BandCholesky;
  friend Index count_negative_eigenvalues(BandMatrix matrix);

  Matrix<double> lower_;
};

/// A = R Rᵀ.
class BandCholesky {
 public:
  /// Throws a ConvergenceError if rounding has left the matrix indefinite.
  explicit BandCholesky(BandMatrix matrix);

  /// op(R)⁻¹ b.
  Vector<double> solve_lower(dense::Use use, Vector<double> b) const;

  /// A⁻¹ b.
  Vector<double> solve(Vector<double> b) const {
    return solve_lower(dense::Use::transposed, solve_lower(dense::Use::plain, std::move(b)));
  }

 private:
  Matrix<double> factor_;
};

/// By Sylvester's law of inertia: the negative pivots of L D Lᵀ.
Index count_negative_eigenvalues(BandMatrix matrix);

}  // namespace hypercheb
