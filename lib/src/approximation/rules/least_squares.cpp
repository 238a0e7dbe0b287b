#include "approximation/rules/least_squares.hpp"

#include <fmt/format.h>

#include <utility>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "expansion/evaluation.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

constexpr int max_refinements = 30;

/// Each refinement gains about a factor κ·ε, and must gain something.
template <Real T>
bool is_usable(const GramFactor<T>& factor, double least_gain) {
  return factor.kappa * static_cast<double>(epsilon<T>()) * least_gain < 1;
}

template <Real T>
typename LeastSquares<T>::Factor choose_factor(const IndexSet& indices, const Matrix<T>& points) {
  if constexpr (precision_of<T> == Precision::binary128) {
    GramFactor<double> coarse = factor_gram<double>(indices, points.template cast<double>());
    if (is_usable(coarse, 1e4)) return {.coarse = std::move(coarse)};
  }
  GramFactor<T> own = factor_gram(indices, points);
  if (!is_usable(own, 4)) {
    throw InputError(fmt::format(
        "{} points do not determine {} coefficients in {} precision: their Gram matrix is "
        "singular; raise the oversampling, or use leja points",
        points.rows(), indices.size(), name(precision_of<T>)));
  }
  return {.own = std::move(own)};
}

}  // namespace

template <Real T>
LeastSquares<T>::LeastSquares(const IndexSet& indices, const Matrix<T>& points)
    : LeastSquares(indices, points, choose_factor(indices, points)) {}

template <Real T>
LeastSquares<T>::LeastSquares(const IndexSet& indices, Matrix<T> points, Factor factor)
    : Rule<T>::Method(indices),
      points_(std::move(points)),
      factor_(std::move(factor)),
      chebyshev_(Basis::chebyshev, indices.max_degree()) {
  const Index order = indices.size(),
              stored = factor_.own.lower.size() + factor_.coarse.lower.size();
  if (stored != order * (order + 1) / 2 || points_.cols() != indices.dim() ||
      points_.rows() < order) {
    throw InputError("the points, the factor and the index set of a rule do not go together");
  }
}

template <Real T>
double LeastSquares<T>::gram_kappa() const {
  return factor_.is_coarse() ? factor_.coarse.kappa : factor_.own.kappa;
}

template <Real T>
Matrix<T> LeastSquares<T>::points(Index first, Index count) const {
  return points_.middleRows(first, count);
}

/// (VᵀV)⁻¹ = D B⁻¹ D / M, as well as the factor knows it.
template <Real T>
Matrix<T> LeastSquares<T>::solve_once(Matrix<T> right_sides) const {
  const Vector<T> scales = gram_scales<T>(this->indices()) / sqrt(T(size()));
  right_sides = scales.asDiagonal() * right_sides;
  if (factor_.is_coarse()) {
    // Scaled, because quad has a wider range than double.
    const T largest = std::max(right_sides.cwiseAbs().maxCoeff(), std::numeric_limits<T>::min());
    Matrix<double> coarse = (right_sides / largest).template cast<double>();
    factor_.coarse.solve(coarse);
    right_sides = coarse.cast<T>() * largest;
  } else {
    factor_.own.solve(right_sides);
  }
  return scales.asDiagonal() * right_sides;
}

/// Improves a solution of VᵀV c = Vᵀ·values + functional, until what the last step can have left
/// is negligible. A well-conditioned rule in its own precision takes no step.
template <Real T>
Vector<T> LeastSquares<T>::refine(Vector<T> solution, const Vector<T>& values,
                                  const Vector<T>& functional) const {
  const IndexSet& indices = this->indices();
  const T gain = T(gram_kappa()) * (factor_.is_coarse() ? T(epsilon<double>()) : epsilon<T>());
  T step = solution.cwiseAbs().maxCoeff();
  const T negligible = 1000 * epsilon<T>() * step;
  for (int pass = 0; pass < max_refinements && gain * step > negligible; ++pass) {
    const Vector<T> misfit = values - evaluate(indices, chebyshev_, solution, points_);
    const Vector<T> change = solve_once(moments(indices, chebyshev_, misfit, points_) + functional);
    solution += change;
    const T previous = std::exchange(step, change.cwiseAbs().maxCoeff());
    if (step > previous / 2) break;  // It has reached the rounding of the residual.
  }
  return solution;
}

template <Real T>
Vector<T> LeastSquares<T>::coefficients(const Vector<T>& values) const {
  return refine(solve_once(moments(this->indices(), chebyshev_, values, points_)), values,
                Vector<T>::Zero(this->indices().size()));
}

template <Real T>
Matrix<T> LeastSquares<T>::weights(const Matrix<T>& functionals) const {
  const Matrix<T> rough = solve_once(functionals);
  Matrix<T> result(size(), functionals.cols());
  for (Index j = 0; j < result.cols(); ++j) {
    const Vector<T> solution = refine(rough.col(j), Vector<T>::Zero(size()), functionals.col(j));
    result.col(j) = evaluate(this->indices(), chebyshev_, solution, points_);
  }
  return result;
}

Index least_squares_size(const IndexSet& indices, double oversampling) {
  if (!(oversampling >= 1 && oversampling <= 1e6)) {
    throw InputError(fmt::format("the oversampling must be from 1 to 1e6, not {}", oversampling));
  }
  return static_cast<Index>(oversampling * indices.size() * (1 + 1e-15));
}

template <Real T>
Rule<T> least_squares_rule(const IndexSet& indices, const RuleOptions& options) {
  if (!is_scattered(options.points)) {
    throw InputError(
        fmt::format("{} points are for interpolation; least squares takes halton, "
                    "sobol, random, quantized or hybrid",
                    name(options.points)));
  }
  const Index count = least_squares_size(indices, options.oversampling);
  const double numbers =
      2 * std::pow(indices.size(), 2) + 2.0 * indices.dim() * static_cast<double>(count);
  require_memory(numbers * sizeof(T),
                 fmt::format("least squares for {} members on {} points", indices.size(), count),
                 "use leja points, which need no matrix, or lower the level");
  return Rule<T>(std::make_shared<LeastSquares<T>>(
      indices, chebyshev_points<T>(options.points, indices.dim(), count, options.seed)));
}

#define INSTANTIATE(T)            \
  template class LeastSquares<T>; \
  template Rule<T> least_squares_rule(const IndexSet&, const RuleOptions&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
