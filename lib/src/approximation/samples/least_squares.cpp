#include "approximation/samples/least_squares.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "approximation/samples/regression/terms.hpp"
#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "base/stable_norm.hpp"
#include "expansion/evaluation.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"
#include "indices/builder.hpp"
#include "linalg/qr.hpp"

namespace hypercheb {
namespace {

/// Reflects the n rows of each group so that the first becomes √n times their mean, and the others
/// contrasts. Least squares has the same solution, and the mean has a leverage of its own.
template <Real T>
Matrix<T> with_group_means(Matrix<T> rows, const Groups& groups) {
  for (auto column : rows.colwise()) {
    for (const std::vector<Index>& group : groups) {
      const T root = sqrt(T(group.size()));
      T sum = 0;
      for (const Index row : group) sum += column[row];
      const T shift = (sum / root - column[group[0]]) / (root - 1);
      for (const Index row : group) column[row] -= shift;
      column[group[0]] = sum / root;
    }
  }
  return rows;
}

/// Left out, a place with mean residual r and leverage h moves the fit there by r h / (1 − h).
/// An error is a value minus its prediction.
template <Real T>
Vector<T> errors_left_out(const Vector<T>& residuals, const Vector<T>& leverage,
                          const Groups& groups) {
  const auto error = [](const T& residual, const T& mean, const T& h) -> T {
    return 1 - h > 1000 * epsilon<T>() ? T(residual - mean + mean / (1 - h))
                                       : std::numeric_limits<T>::infinity();
  };
  Vector<T> errors(residuals.size());
  for (Index i = 0; i < errors.size(); ++i) {
    errors[i] = error(residuals[i], residuals[i], leverage[i]);
  }
  for (const std::vector<Index>& group : groups) {
    const T mean = residuals(group).mean();
    for (const Index i : group) errors[i] = error(residuals[i], mean, leverage[group[0]]);
  }
  return errors;
}

/// The standard deviation of a sample's error: from all the residuals, or from the means of the
/// places if that is larger, as it is when their samples share one error.
template <Real T>
T standard_deviation(const Vector<T>& residuals, const Design<T>& design, Index members) {
  Vector<T> means = residuals;
  for (const std::vector<Index>& group : design.groups) {
    means(group).setConstant(residuals(group).mean());
  }
  const auto deviation = [&](const Vector<T>& errors, Index count) -> T {
    return stable_norm(errors) / sqrt(T(std::max<Index>(count - members, 1)));
  };
  return std::max(deviation(residuals, residuals.size()), deviation(means, design.places()));
}

template <Real T>
Matrix<T> orthonormal_matrix(const IndexSet& indices, const Matrix<T>& points) {
  const Vector<T> scales = orthonormal_scales<T>(indices);
  Matrix<T> matrix = basis_matrix(indices, Basis::legendre, points);
  for (Index k = 0; k < matrix.cols(); ++k) matrix.col(k) *= scales[k];
  return matrix;
}

template <Real T>
Matrix<T> matrix_across_box(const IndexSet& indices) {
  return orthonormal_matrix(indices, validation_points<T>(indices.dim(), 0, 256));
}

template <Real T>
[[noreturn]] void refuse_rank(Index rank, const IndexSet& indices, const Design<T>& design) {
  std::string cause = "they lie on a curve or a surface, or in a part of the box; spread them";
  for (int q = indices.dim() - 1; q >= 0; --q) {
    if (indices.max_degree(q) < design.axes[q].distinct) continue;
    cause = fmt::format("degree {} needs more levels than the {} of axis {}; add levels",
                        indices.max_degree(q), design.axes[q].distinct, q + 1);
  }
  throw InputError(fmt::format(
      "the samples determine only {} of {} coefficients, because {}, or lower the level", rank,
      indices.size(), cause));
}

/// Rounded coordinates are only near their curve, which shows as a vast leverage off it.
template <Real T>
bool nearly_vanishes(const IndexSet& indices, const Matrix<T>& points, int degree) {
  const auto solved =
      dense::least_squares<T>(orthonormal_matrix(indices, points), Vector<T>::Zero(points.rows()),
                              matrix_across_box<T>(indices));
  return solved.rank < indices.size() || (degree <= 2 && solved.other_leverage > 100'000);
}

}  // namespace

// At a point of leverage h the standard error of the fit is σ √h, which is large in a part of the
// box that has no samples.
template <Real T>
Candidate<T> least_squares_on(const IndexSet& indices, const Design<T>& design) {
  const Index rows = design.values.size();
  require_memory(2 * static_cast<double>(rows) * indices.size() * sizeof(T),
                 fmt::format("least squares for {} members on {} samples", indices.size(), rows),
                 "lower the level, or sample at the Leja points of this set");
  const auto solved = dense::least_squares<T>(
      with_group_means(orthonormal_matrix(indices, design.reference), design.groups),
      with_group_means<T>(design.values, design.groups), matrix_across_box<T>(indices));
  if (solved.rank < indices.size()) refuse_rank(solved.rank, indices, design);
  const Expansion<T> legendre(indices, solved.x.cwiseProduct(orthonormal_scales<T>(indices)),
                              design.box, Basis::legendre);
  const Vector<T> residuals =
      design.values - evaluate(indices, Recurrence<T>(Basis::legendre, indices.max_degree()),
                               legendre.coefficients(), design.reference);
  const Vector<T> errors = errors_left_out(residuals, solved.leverage, design.groups);
  const T at_samples = errors.cwiseAbs().maxCoeff(), root = sqrt(T(rows));
  const T elsewhere =
      standard_deviation(residuals, design, indices.size()) * sqrt(solved.other_leverage);
  SampleFit<T> fit{legendre.in_basis(Basis::chebyshev), std::max(at_samples, elsewhere), at_samples,
                   false};
  if (isfinite(at_samples)) {
    fit.held_out.resize(rows, 2);
    fit.held_out << design.values, design.values - errors;
    fit.rms_error = stable_norm(errors) / root;
  }
  return {fit, errors_between_levels<T>(fit.expansion, design.axes, stable_norm(residuals) / root,
                                        design.magnitude)};
}

template <Real T>
std::optional<int> vanishing_degree(const Design<T>& design) {
  using Fast = std::conditional_t<std::is_floating_point_v<T>, T, double>;
  const Matrix<Fast> points = stretched(design.reference).template cast<Fast>();
  const int dim = design.box.dim();
  std::vector<int> degrees;
  for (const Levels& axis : design.axes) {
    degrees.push_back(static_cast<int>(std::min<Index>(axis.distinct - 1, 4)));
  }
  for (int degree = 1; degree <= 4; ++degree) {
    // The test must stay cheap beside the fit.
    const Index most = std::min<Index>(5 * design.places() / 6, degree == 1   ? dim + 1
                                                                : degree == 2 ? 1000
                                                                              : 200);
    LowerSetBuilder set(dim);
    const regression::Terms terms =
        regression::terms_of({Shape::total, dim, degree}, degrees, most);
    if (terms.empty()) break;
    for (const regression::Term& term : terms) set.insert(term);
    const IndexSet indices = set.snapshot().indices;
    // What does not vanish at some of the points does not vanish at all of them.
    const auto some =
        Eigen::seq(0, points.rows() - 1, points.rows() / (4 * indices.size() + 1000) + 1);
    if (nearly_vanishes<Fast>(indices, points(some, Eigen::all), degree) &&
        nearly_vanishes(indices, points, degree)) {
      return degree;
    }
  }
  return {};
}

#define INSTANTIATE(T)                                                       \
  template Candidate<T> least_squares_on(const IndexSet&, const Design<T>&); \
  template std::optional<int> vanishing_degree(const Design<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
