#pragma once

#include "approximation/rules/gram.hpp"
#include "approximation/rules/rule_method.hpp"
#include "polynomial/recurrence.hpp"

namespace hypercheb {

/// The normal equations, by a stored Cholesky factor, refined until they hold in T.
template <Real T>
class LeastSquares : public Rule<T>::Method {
 public:
  /// One of the two is set. A quad rule has the double one, unless κ(B) is too large for it.
  struct Factor {
    GramFactor<T> own;
    GramFactor<double> coarse;

    bool is_coarse() const { return coarse.lower.size() > 0; }
  };

  /// Throws an InputError if the points do not determine the coefficients.
  LeastSquares(const IndexSet& indices, const Matrix<T>& points);
  LeastSquares(const IndexSet& indices, Matrix<T> points, Factor factor);

  const Factor& factor() const { return factor_; }

  Index size() const override { return points_.rows(); }
  double gram_kappa() const override;
  Matrix<T> points(Index first, Index count) const override;
  Vector<T> coefficients(const Vector<T>& values) const override;
  Matrix<T> weights(const Matrix<T>& functionals) const override;

 private:
  Matrix<T> solve_once(Matrix<T> right_sides) const;
  Vector<T> refine(Vector<T> solution, const Vector<T>& values, const Vector<T>& functional) const;

  Matrix<T> points_;
  Factor factor_;
  Recurrence<T> chebyshev_;
};

/// M = ⌊oversampling · L⌋, after a check that it has a meaning.
Index least_squares_size(const IndexSet& indices, double oversampling);

}  // namespace hypercheb
