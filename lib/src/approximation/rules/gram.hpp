// The Gram matrix B = D VᵀV D / M of least squares, where V holds the Chebyshev products at M
// points and D scales each by √2 per non-zero entry. For Chebyshev-distributed points B tends to I.
#pragma once

#include <optional>

#include "base/buffer.hpp"
#include "hypercheb/indices/index_set.hpp"

namespace hypercheb {

/// The diagonal of D.
template <Real T>
Vector<T> gram_scales(const IndexSet& indices);

/// The lower triangle of VᵀV, accumulated from panels of points: M·L² operations.
template <Real T>
Matrix<T> gram_by_panels(const IndexSet& indices, const Matrix<T>& points);

/// The same from sample moments, at a small part of that cost; nothing if the set does not suit.
/// The upper triangle is not set.
template <Real T>
std::optional<Matrix<T>> gram_by_moments(const IndexSet& indices, const Matrix<T>& points);

template <Real T>
struct GramFactor {
  /// Overwrites b with B⁻¹ b.
  void solve(Matrix<T>& b) const;

  /// The columns of R from the diagonal down, with B = R Rᵀ; empty if B is singular in T.
  Buffer<T> lower;
  double kappa = std::numeric_limits<double>::infinity();
};

template <Real T>
GramFactor<T> factor_gram(const IndexSet& indices, const Matrix<T>& points);

}  // namespace hypercheb
