// Rules that take the values of a function at M points to its L Chebyshev coefficients.
#pragma once

#include <memory>

#include "hypercheb/approximation/expansion.hpp"
#include "hypercheb/core/function.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb {

struct RuleOptions {
  PointKind points = PointKind::halton;
  double oversampling = 2.5;  ///< For least squares: M = ⌊oversampling · L⌋.
  std::uint64_t seed = 0;     ///< For least squares: which points of their kind.
};

/// How a saved file records the options.
Parameters parameters_of(const RuleOptions& options);

/// The linear map c = λᵀf from values to coefficients, on [−1, 1]^dim. Copies share their storage.
template <Real T>
class Rule {
 public:
  class Method;
  explicit Rule(std::shared_ptr<const Method> method);

  const IndexSet& indices() const;

  /// M, the number of points.
  Index size() const;

  /// All the points (M × dim), or `count` of them.
  Matrix<T> points() const { return points(0, size()); }
  Matrix<T> points(Index first, Index count) const;

  /// λᵀ · values.
  Vector<T> coefficients(const Vector<T>& values) const;

  /// λ · functionals (L × n). Column j holds the weights w with w·f = functional_j · c.
  Matrix<T> weights(const Matrix<T>& functionals) const;

  /// κ(B) of the Gram matrix, to about three digits; 1 for interpolation, which has none.
  double gram_kappa() const;

  const Method& method() const { return *method_; }

 private:
  std::shared_ptr<const Method> method_;
};

/// Least squares on scattered points that follow the Chebyshev density. It keeps the Cholesky
/// factor of the Gram matrix: L² numbers, and L³/3 operations.
template <Real T>
Rule<T> least_squares_rule(const IndexSet& indices, const RuleOptions& options = {});

/// Interpolation at L points of a grid, in time and memory close to linear in L.
template <Real T>
Rule<T> interpolation_rule(const IndexSet& indices, PointKind points = PointKind::leja);

/// Makes a least squares rule or an interpolation rule, as options.points asks.
template <Real T>
Rule<T> make_rule(const IndexSet& indices, const RuleOptions& options);

/// The expansion that the rule gives for f on a box, by default [−1, 1]^dim.
template <Real T>
Expansion<T> fit(const Rule<T>& rule, const FunctionArgument<T>& f, const Box<T>& box);

template <Real T>
Expansion<T> fit(const Rule<T>& rule, const FunctionArgument<T>& f) {
  return fit(rule, f, Box<T>(rule.indices().dim()));
}

/// α (M): Σ α_i f(x_i) is the integral of the fit over the box. Weights that are beyond the range
/// of T are a LimitError.
template <Real T>
Vector<T> integral_weights(const Rule<T>& rule, const Box<T>& box);

/// λ (M × L): Σ λ(i, k) f(x_i) is coefficient k.
template <Real T>
Matrix<T> coefficient_weights(const Rule<T>& rule);

/// μ (M × L): Σ μ(i, k) f(x_i) is the integral over [−1, 1]^dim of the fit times basis function k.
template <Real T>
Matrix<T> load_weights(const Rule<T>& rule);

}  // namespace hypercheb
