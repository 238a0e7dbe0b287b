#pragma once

#include "hypercheb/core/box.hpp"
#include "hypercheb/core/function.hpp"
#include "hypercheb/indices/index_set.hpp"
#include "hypercheb/polynomial/basis.hpp"

namespace hypercheb {

/// The polynomial Σ_m c_m ∏_q φ_(m_q)(ξ_q), where ξ is x mapped from the box to [−1, 1]^dim.
/// Asking at a point outside the box is an InputError.
template <Real T>
class Expansion {
 public:
  /// One coefficient for each member of the set, in its order.
  Expansion(IndexSet indices, Vector<T> coefficients, Box<T> box, Basis basis = Basis::chebyshev);

  int dim() const { return indices_.dim(); }
  const IndexSet& indices() const { return indices_; }
  const Vector<T>& coefficients() const { return coefficients_; }
  const Box<T>& box() const { return box_; }
  Basis basis() const { return basis_; }

  /// At one point. For many points, values() is far faster.
  T operator()(const Vector<T>& point) const;
  Vector<T> gradient(const Vector<T>& point) const;

  /// At points (count × dim); the results are count and count × dim.
  Vector<T> values(const Matrix<T>& points) const;
  Matrix<T> gradients(const Matrix<T>& points) const;

  /// Under the uniform measure on the box.
  T mean() const;
  T integral() const { return box_.times_volume(mean()); }

  /// The same polynomial in another basis.
  Expansion in_basis(Basis basis) const;

  /// This polynomial as the data of a fit or a problem. It converts so by itself.
  template <std::same_as<T> = T>
  Function<T> function() const {
    return as_function();
  }

 private:
  Function<T> as_function() const;

  IndexSet indices_;
  Vector<T> coefficients_;
  Box<T> box_;
  Basis basis_;
};

}  // namespace hypercheb
