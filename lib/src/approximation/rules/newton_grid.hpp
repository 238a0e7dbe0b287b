#pragma once

#include <span>

#include "approximation/rules/newton_basis.hpp"
#include "field/chaos_form.hpp"

namespace hypercheb {

/// Interpolation on a lower set, whose member m has the point (z_(m_1), …, z_(m_dim)). Without
/// measures, z are the Leja nodes of [−1, 1], and coefficients are Chebyshev's. With them, each
/// axis has its weighted Leja nodes, and its orthonormal polynomials.
template <Real T>
class NewtonGrid {
 public:
  explicit NewtonGrid(Measures<T> measures = {}) : measures_(std::move(measures)) {}

  /// Makes the nodes of a set. Every other call needs that, for this set or a larger one.
  void reach(const IndexSet& indices);

  /// The most that a growing set may have on one axis.
  int highest_degree() const;

  /// The first nodes of an axis, whether they are in use or not.
  Vector<T> nodes(int axis, int count) const;

  /// A row for each of `members`, or for `count` members from `first`.
  Matrix<T> points(const IndexSet& indices, std::span<const Member> members) const;
  Matrix<T> points(const IndexSet& indices, Index first, Index count) const;

  /// From the values at the nodes of a set to the coefficients in the Newton basis: the surpluses.
  Vector<T> surpluses(const IndexSet& indices, Vector<T> values) const;
  Vector<T> values(const IndexSet& indices, const Vector<T>& surpluses,
                   const Matrix<T>& points) const;
  Vector<T> coefficients(const IndexSet& indices, Vector<T> surpluses) const;

  /// The transpose of surpluses() and coefficients() together.
  Vector<T> weights(const IndexSet& indices, Vector<T> functional) const;

  /// The root mean square of each member's Newton polynomial under the measures.
  Vector<T> norms(const IndexSet& indices) const;

  /// The interpolant under the measures.
  ChaosForm<T> chaos(const IndexSet& indices, const Vector<T>& surpluses) const;

 private:
  const NewtonBasis<T>& basis(int axis) const { return bases_[measures_.empty() ? 0 : axis]; }
  std::vector<Matrix<T>> changes_of_basis(const IndexSet& indices) const;

  Measures<T> measures_;
  std::vector<NewtonBasis<T>> bases_;  ///< One for all axes, or one for each, as are the next two.
  std::vector<Recurrence<T>> polynomials_;
  std::vector<JacobiMatrix<T>> orthonormal_;
};

}  // namespace hypercheb
