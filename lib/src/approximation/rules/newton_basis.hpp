#pragma once

#include "hypercheb/indices/index_set.hpp"
#include "polynomial/recurrence.hpp"

namespace hypercheb {

/// The polynomials N_k(x) = ∏_(j<k) (x − z_j)/(z_k − z_j) of the Leja nodes z. Each has its largest
/// value, 1, at z_k. They are the LU factorisation of the Vandermonde matrix, in closed form.
template <Real T>
class NewtonBasis {
 public:
  explicit NewtonBasis(int degree);

  int degree() const { return static_cast<int>(nodes_.size()) - 1; }
  const Vector<T>& nodes() const { return nodes_; }
  const Recurrence<T>& polynomials() const { return polynomials_; }

  /// From the values at the nodes of a set to the coefficients in this basis: the surpluses.
  Vector<T> surpluses(const IndexSet& indices, Vector<T> values) const;

  Vector<T> to_chebyshev(const IndexSet& indices, Vector<T> surpluses) const;

  /// The transpose of the two together.
  Vector<T> weights(const IndexSet& indices, Vector<T> functional) const;

  /// The point of each of `members`, (z_(m_1), …, z_(m_dim)), as a row.
  Matrix<T> points(const IndexSet& indices, std::span<const Member> members) const;

 private:
  /// Fills at_nodes_, and returns the steps from each polynomial to the next.
  std::vector<typename Recurrence<T>::Step> tabulate();
  Matrix<T> chebyshev_coefficients(int degree) const;

  Vector<T> nodes_;
  Matrix<T> at_nodes_;  ///< N_k(z_i) in row k and column i.
  Recurrence<T> polynomials_;
};

}  // namespace hypercheb
