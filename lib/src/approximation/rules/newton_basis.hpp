#pragma once

#include "polynomial/recurrence.hpp"

namespace hypercheb {

/// The polynomials N_k(x) = ∏_(j<k) (x − z_j)/(z_k − z_j) of nodes z. For Leja nodes each has its
/// largest value, 1, at z_k. They are the LU factorisation of the Vandermonde matrix, in closed
/// form.
template <Real T>
class NewtonBasis {
 public:
  explicit NewtonBasis(Vector<T> nodes);

  int degree() const { return static_cast<int>(nodes_.size()) - 1; }
  const Vector<T>& nodes() const { return nodes_; }
  const Recurrence<T>& polynomials() const { return polynomials_; }

  /// N_k(z_i) in row k and column i.
  const Matrix<T>& at_nodes() const { return at_nodes_; }

  /// Column k holds the coefficients of N_k in another family, for k up to `degree`.
  Matrix<T> coefficients_in(const Recurrence<T>& family, int degree) const;

 private:
  /// Fills at_nodes_, and returns the steps from each polynomial to the next.
  std::vector<typename Recurrence<T>::Step> tabulate();

  Vector<T> nodes_;
  Matrix<T> at_nodes_;
  Recurrence<T> polynomials_;
};

}  // namespace hypercheb
