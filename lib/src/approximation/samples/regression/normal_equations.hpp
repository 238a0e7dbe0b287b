#pragma once

#include <memory>

#include "approximation/samples/regression/folds.hpp"

namespace hypercheb::regression {

/// Least squares on terms that come and go, by conjugate gradients. Their preconditioner is AᵀA in
/// double, from the weighted rows. Residuals are in T, and so the solution has T's accuracy.
template <Real T>
class NormalEquations {
 public:
  NormalEquations(const Families<T>& families, const Rows<T>& rows)
      : families_(&families), rows_(&rows), residuals_(rows.values) {}

  const Polynomial<T>& fit() const { return fit_; }
  const Vector<T>& residuals() const { return residuals_; }
  Index size() const { return std::ssize(fit_.terms); }

  /// Each of these solves anew.
  void add(const Terms& terms);
  void add_rows(const Rows<T>& all, const Rows<T>& added);

  /// Drops terms in turn while one is no larger than chance would make it, if they were picked from
  /// so many candidates. The constant, which is term 0, stays. Returns those that it dropped.
  Terms prune(Index candidates);

  /// The diagonal of B (AᵀA)⁻¹ Bᵀ for the matrix B at these points. It counts the terms that were
  /// last dropped: the samples have not shown that they are 0.
  Vector<double> leverage(const Matrix<T>& points) const;

 private:
  struct Factor {
    Terms terms;
    Matrix<double> lower;
  };

  /// The samples leave about terms / rows of the sum of squares to chance. The iteration ends when
  /// less than `slack` times that is left to gain.
  struct Effort {
    double slack;
    int iterations;
  };
  static constexpr Effort rough{0.3, 4}, fine{0.02, 20};

  void accumulate(const Rows<T>& rows, Index first_term);
  std::shared_ptr<const Factor> factorise() const;
  void solve(const Factor& factor, Effort effort);

  const Families<T>* families_;
  const Rows<T>* rows_;
  Polynomial<T> fit_;
  Vector<T> residuals_;
  Matrix<double> gram_;  ///< Its lower triangle.
  std::shared_ptr<const Factor> before_pruning_;
};

}  // namespace hypercheb::regression
