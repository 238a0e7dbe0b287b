// A sweep applies the leading n × n part of one triangular matrix to each line of each axis. On a
// lower set that equals the tensor product of the matrix, restricted to the set, exactly.
#pragma once

#include "hypercheb/core/real.hpp"
#include "hypercheb/indices/index_set.hpp"

namespace hypercheb {

enum class Sweep {
  multiply,             ///< U
  multiply_transposed,  ///< Uᵀ
  solve,                ///< U⁻¹, for a unit diagonal
  solve_transposed,     ///< U⁻ᵀ, for a unit diagonal
};

/// U is upper triangular with U(0, 0) = 1, so that lines of length 1 need no visit.
template <Real T>
void sweep(const IndexSet& indices, const Matrix<T>& upper, Sweep how, Vector<T>& values);

/// The same on one axis only.
template <Real T>
void sweep_axis(const IndexSet& indices, int axis, const Matrix<T>& upper, Sweep how,
                Vector<T>& values);

/// The tensor product of a symmetric matrix S with S(0, 0) = 1, restricted to a lower set.
template <Real T>
class SymmetricProduct {
 public:
  /// Factors S = Uᵀ D U without pivoting, which would break the triangles.
  explicit SymmetricProduct(const Matrix<T>& symmetric);

  Vector<T> operator()(const IndexSet& indices, Vector<T> values) const;

 private:
  Matrix<T> upper_;
  Matrix<T> scaled_upper_;  ///< D U
};

}  // namespace hypercheb
