#include "approximation/samples/regression.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/report_progress.hpp"
#include "base/require.hpp"
#include "expansion/evaluation.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"
#include "indices/budget.hpp"
#include "linalg/qr.hpp"

namespace hypercheb {
namespace {

template <Real T>
double least_squares_bytes(Index rows, double members) {
  return 2 * static_cast<double>(rows) * members * sizeof(T);
}

/// Whether cross-validation can afford a set: spare samples, memory, and some seconds.
template <Real T>
bool is_affordable(Index rows, double members) {
  const auto count = static_cast<double>(rows);
  return 1.2 * members <= count && least_squares_bytes<T>(rows, members) <= memory_budget() &&
         count * members * members <= (std::is_floating_point_v<T> ? 5e10 : 1e8);
}

/// The members of a shape whose degrees the levels determine, if they are affordable.
template <Real T>
std::optional<IndexSet> determined_set(Shape shape, int level, const Design<T>& design) {
  const SetDefinition definition{shape, design.box.dim(), level};
  const Budget budget(definition);
  std::vector<Member> parents{0};
  std::vector<Entry> entries(1);
  std::vector<double> left{budget.whole()};
  for (Member k = 0; k < std::ssize(parents); ++k) {
    for (int axis = k == 0 ? 0 : entries[k].axis + 1; axis < definition.dim; ++axis) {
      const Index top =
          std::min<Index>(budget.affordable_degree(left[k], axis), design.axes[axis].distinct - 1);
      for (int degree = 1; degree <= top; ++degree) {
        parents.push_back(k);
        entries.push_back({static_cast<std::uint16_t>(axis), static_cast<std::uint16_t>(degree)});
        left.push_back(budget.left_after(left[k], axis, degree));
      }
    }
    if (!is_affordable<T>(design.values.size(), static_cast<double>(parents.size()))) return {};
  }
  return IndexSet(definition.dim, std::move(parents), std::move(entries));
}

/// Whether a set has every degree that the levels determine.
bool is_complete(const IndexSet& indices, const std::vector<Levels>& axes) {
  double members = 1;
  for (const Levels& axis : axes) members *= static_cast<double>(axis.distinct);
  return indices.size() == members;
}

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
template <Real T>
Vector<T> errors_left_out(const Vector<T>& residuals, const Vector<T>& leverage,
                          const Groups& groups) {
  const auto error = [](const T& residual, const T& mean, const T& h) -> T {
    return 1 - h > 1000 * epsilon<T>() ? abs(residual - mean + mean / (1 - h))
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
    return errors.stableNorm() / sqrt(T(std::max<Index>(count - members, 1)));
  };
  return std::max(deviation(residuals, residuals.size()), deviation(means, design.places()));
}

/// The factors that make the Legendre basis orthonormal, which suits points that are spread evenly.
template <Real T>
Vector<T> orthonormal_scales(const IndexSet& indices) {
  Vector<T> norms(indices.max_degree() + 1);
  for (int k = 0; k < norms.size(); ++k) norms[k] = sqrt(T(2 * k + 1));
  return member_products(indices, norms);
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
struct Regression : Candidate<T> {
  T score;  ///< The root mean square of the errors at places left out.
  Index rank;
};

/// At a point of leverage h the standard error of the fit is σ √h, which is large in a part of the
/// box that has no samples.
template <Real T>
Regression<T> regress(const IndexSet& indices, const Design<T>& design) {
  const Index rows = design.values.size();
  require_memory(least_squares_bytes<T>(rows, indices.size()),
                 fmt::format("least squares for {} members on {} samples", indices.size(), rows),
                 "lower the level, or sample at the Leja points of this set");
  const auto solved = dense::least_squares<T>(
      with_group_means(orthonormal_matrix(indices, design.reference), design.groups),
      with_group_means<T>(design.values, design.groups), matrix_across_box<T>(indices));
  const Expansion<T> legendre(indices, solved.x.cwiseProduct(orthonormal_scales<T>(indices)),
                              design.box, Basis::legendre);
  const Vector<T> residuals =
      design.values - evaluate(indices, Recurrence<T>(Basis::legendre, indices.max_degree()),
                               legendre.coefficients(), design.reference);
  const Vector<T> errors = errors_left_out(residuals, solved.leverage, design.groups);
  const T at_samples = errors.maxCoeff(), root = sqrt(T(rows));
  const T elsewhere =
      standard_deviation(residuals, design, indices.size()) * sqrt(solved.other_leverage);
  const Expansion<T> f = legendre.in_basis(Basis::chebyshev);
  return {
      {{f, std::max(at_samples, elsewhere), at_samples, false},
       errors_between_levels<T>(f, design.axes, residuals.stableNorm() / root, design.magnitude)},
      isfinite(at_samples) ? T(errors.stableNorm() / root) : at_samples,
      solved.rank};
}

/// The largest error between the levels of a long axis.
template <Real T>
T swing(const Regression<T>& regression, const std::vector<Levels>& axes) {
  T largest = 0;
  for (Index q = 0; q < std::ssize(axes); ++q) {
    if (axes[q].count() >= long_axis) largest = std::max(largest, regression.between_levels[q]);
  }
  return largest;
}

}  // namespace

template <Real T>
Design<T>::Design(Box<T> domain, Matrix<T> reference_points, Vector<T> sampled_values)
    : box(std::move(domain)),
      reference(std::move(reference_points)),
      values(std::move(sampled_values)),
      magnitude(values.cwiseAbs().maxCoeff()),
      groups(group_near_points(reference.template cast<double>())),
      axes(find_levels(reference.template cast<double>(), places())) {}

template <Real T>
Candidate<T> regress_on(const IndexSet& indices, const Design<T>& design) {
  Regression<T> regression = regress(indices, design);
  if (regression.rank == indices.size()) return regression;
  std::string cause = "they lie on a curve or a surface, or in a part of the box; spread them";
  for (int q = indices.dim() - 1; q >= 0; --q) {
    if (indices.max_degree(q) < design.axes[q].distinct) continue;
    cause = fmt::format("degree {} needs more levels than the {} of axis {}; add levels",
                        indices.max_degree(q), design.axes[q].distinct, q + 1);
  }
  throw InputError(fmt::format(
      "the samples determine only {} of {} coefficients, because {}, or lower the level",
      regression.rank, indices.size(), cause));
}

template <Real T>
Candidate<T> choose_level(Shape shape, const Design<T>& design) {
  Regression<T> best = regress(IndexSet::total(design.box.dim(), 0), design);
  best.fit.level = 0;
  const T spread = best.score, rounding = 30 * epsilon<T>() * design.magnitude;
  T least_error = best.fit.error_at_samples;
  // A function may need several levels before any helps, and a symmetric one gains on every other.
  for (int level = 1, misses = 0; misses < 3 && best.score > rounding && level <= degree_limit;
       level += 1 + level / 12) {
    const std::optional<IndexSet> indices = determined_set(shape, level, design);
    if (!indices) break;
    report_progress("choosing the level", fraction(indices->size(), design.values.size()));
    Regression<T> next = regress(*indices, design);
    if (next.rank < indices->size()) break;
    next.fit.level = level;
    const T swings = swing(next, design.axes);
    const bool is_better = next.score < best.score && swings <= 2 * least_error;
    misses = is_better || best.score > spread / 2 ? 0 : misses + 1;
    if (is_better) {
      least_error = std::min(least_error, std::max(next.fit.error_at_samples, swings));
      best = std::move(next);
    }
    if (is_complete(*indices, design.axes)) break;
  }
  return best;
}

template <Real T>
std::optional<int> vanishing_degree(const Design<T>& design, int fitted) {
  const Matrix<T> points = stretched(design.reference);
  for (int degree = 1; degree <= 4; ++degree) {
    if (degree > 1 && degree <= fitted) continue;
    const std::optional<IndexSet> indices = determined_set(Shape::total, degree, design);
    if (!indices || 1.2 * indices->size() > static_cast<double>(design.places())) break;
    // Far above the fit's own degree, the test must stay cheap beside the fit.
    if (degree > std::max(fitted + 1, 2) && indices->size() > 200) break;
    const auto solved = dense::least_squares(orthonormal_matrix(*indices, points), design.values,
                                             matrix_across_box<T>(*indices));
    // Rounded coordinates are only near their curve, which shows as a vast leverage off it.
    if (solved.rank < indices->size() || (degree <= 2 && solved.other_leverage > 100'000)) {
      return degree;
    }
  }
  return {};
}

#define INSTANTIATE(T)                                                 \
  template struct Design<T>;                                           \
  template Candidate<T> regress_on(const IndexSet&, const Design<T>&); \
  template Candidate<T> choose_level(Shape, const Design<T>&);         \
  template std::optional<int> vanishing_degree(const Design<T>&, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
