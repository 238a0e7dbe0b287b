#include "hypercheb/approximation/samples.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "approximation/evaluation.hpp"
#include "approximation/samples/grid_match.hpp"
#include "approximation/validation.hpp"
#include "core/instantiate.hpp"
#include "core/qr.hpp"
#include "core/report_progress.hpp"
#include "core/require.hpp"
#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"
#include "indices/lines.hpp"

namespace hypercheb {
namespace {

/// Σ |c_m| over the members that are among the last `depth` of their line on some axis. Axes that
/// were not sampled at all are left aside.
template <Real T>
T size_of_highest_terms(const Expansion<T>& f, Index depth) {
  const IndexSet& indices = f.indices();
  std::vector<int> inner_axes(indices.size(), 0);
  int axes = 0;
  for (int axis = 0; axis < f.dim(); ++axis) {
    const Lines& lines = indices.lines(axis);
    axes += lines.size() > 0 ? 1 : 0;
    for (Index line = 0; line < lines.size(); ++line) {
      for (Index k = 0; k < std::max<Index>(1, std::ssize(lines[line]) - depth); ++k) {
        ++inner_axes[lines[line][k]];
      }
    }
  }
  T sum = 0;
  for (Member k = 0; k < indices.size(); ++k) {
    if (axes == 0 || inner_axes[k] < axes) sum += abs(f.coefficients()[k]);
  }
  return sum;
}

/// The values belong to the nodes or to the rounded points, and nothing says which. This is how far
/// the two differ, at some of the points.
template <Real T>
T rounding_effect(const Expansion<T>& f, const Matrix<T>& points, const Vector<T>& values) {
  const auto some = Eigen::seq(0, points.rows() - 1, points.rows() / 1000 + 1);
  return (f.values(points(some, Eigen::all)) - values(some)).cwiseAbs().maxCoeff();
}

template <Real T>
SampleFit<T> interpolate(const GridMatch& grid, const Matrix<T>& points, const Vector<T>& values,
                         const Box<T>& box) {
  Vector<T> ordered(values.size());
  for (Index k = 0; k < ordered.size(); ++k) ordered[k] = values[grid.rows[k]];
  const Expansion<T> f(grid.indices,
                       interpolation_rule<T>(grid.indices, grid.kind).coefficients(ordered), box);
  // On symmetric nodes an even function has no odd terms, so the last term alone may vanish.
  const T truncation = size_of_highest_terms(f, grid.kind == PointKind::leja ? 1 : 2);
  const T rounding = rounding_effect(f, points, values);
  return {f, truncation + rounding, rounding, true};
}

template <Real T>
double least_squares_bytes(Index rows, double members) {
  return 2 * static_cast<double>(rows) * members * sizeof(T);
}

template <Real T>
struct Regression {
  SampleFit<T> fit;
  T mean_square;  ///< Of the leave-one-out errors.
  Index rank;
};

/// In the orthonormal Legendre basis, which suits points that are spread evenly. Left out, a sample
/// with residual r and leverage h would be missed by r / (1 − h). At any other point of leverage h
/// the standard error of the fit is σ √h, which is large in a part of the box that has no samples.
template <Real T>
Regression<T> regress(const IndexSet& indices, const Matrix<T>& reference, const Vector<T>& values,
                      const Box<T>& box) {
  require_memory(
      least_squares_bytes<T>(reference.rows(), indices.size()),
      fmt::format("least squares for {} members on {} samples", indices.size(), reference.rows()),
      "lower the level, or sample at the points of `hypercheb points`");
  Vector<T> norms(indices.max_degree() + 1);
  for (int k = 0; k < norms.size(); ++k) norms[k] = sqrt(T(2 * k + 1));
  const Vector<T> scales = member_products(indices, norms);
  const auto design = [&](const Matrix<T>& points) {
    Matrix<T> matrix = basis_matrix(indices, Basis::legendre, points);
    for (Index k = 0; k < matrix.cols(); ++k) matrix.col(k) *= scales[k];
    return matrix;
  };
  const dense::LeastSquaresSolution<T> solved = dense::least_squares(
      design(reference), values, design(validation_points<T>(box.dim(), 0, 256)));
  const Expansion<T> f(indices, solved.x.cwiseProduct(scales), box, Basis::legendre);
  const Vector<T> fitted = evaluate(indices, Recurrence<T>(Basis::legendre, indices.max_degree()),
                                    f.coefficients(), reference);
  Vector<T> errors(values.size());
  for (Index i = 0; i < errors.size(); ++i) {
    const T freedom = 1 - solved.leverage[i];
    errors[i] = freedom > 1000 * epsilon<T>() ? abs(values[i] - fitted[i]) / freedom
                                              : std::numeric_limits<T>::infinity();
  }
  const T sigma =
      (values - fitted).norm() / sqrt(T(std::max<Index>(values.size() - indices.size(), 1)));
  const T anywhere = std::max<T>(errors.maxCoeff(), sigma * sqrt(solved.other_leverage));
  return {{f.in_basis(Basis::chebyshev), anywhere, errors.maxCoeff(), false},
          errors.squaredNorm() / T(errors.size()),
          solved.rank};
}

template <Real T>
SampleFit<T> regress_on(const IndexSet& indices, const Matrix<T>& reference,
                        const Vector<T>& values, const Box<T>& box) {
  if (values.size() < indices.size()) {
    throw InputError(fmt::format(
        "too few samples: {} cannot determine {} coefficients; add samples, or lower the level",
        values.size(), indices.size()));
  }
  const Regression<T> regression = regress(indices, reference, values, box);
  if (regression.rank < indices.size()) {
    throw InputError(fmt::format(
        "the samples determine only {} of {} coefficients, because they repeat, or lie on a "
        "coarse grid or in a part of the box; spread them, or lower the level",
        regression.rank, indices.size()));
  }
  return regression.fit;
}

/// Whether cross-validation can afford a set: spare samples, memory, and some seconds.
template <Real T>
bool is_affordable(Index rows, double members) {
  const auto count = static_cast<double>(rows);
  return 1.2 * members <= count && least_squares_bytes<T>(rows, members) <= memory_budget() &&
         count * members * members <= (std::is_floating_point_v<T> ? 5e10 : 1e8);
}

template <Real T>
SampleFit<T> cross_validate(Shape shape, const Matrix<T>& reference, const Vector<T>& values,
                            const Box<T>& box) {
  const Index needed = box.dim() + 2;
  if (values.size() < needed) {
    throw InputError(fmt::format(
        "too few samples: {} cannot both fit and check a function of {} variables; give at "
        "least {}",
        values.size(), box.dim(), needed));
  }
  Regression<T> best = regress(IndexSet::total(box.dim(), 0), reference, values, box);
  best.fit.level = 0;
  const T spread = best.mean_square, rounding = 30 * epsilon<T>() * values.cwiseAbs().maxCoeff();
  // A function may need several levels before any helps, and a symmetric one gains on every other.
  for (int level = 1, misses = 0; misses < 3 && sqrt(best.mean_square) > rounding;
       level += 1 + level / 12) {
    const auto members = static_cast<double>(count_members(shape, box.dim(), level));
    if (!is_affordable<T>(values.size(), members)) break;
    report_progress("choosing the level", members / static_cast<double>(values.size()));
    Regression<T> next = regress(IndexSet({shape, box.dim(), level}), reference, values, box);
    if (next.rank < next.fit.expansion.indices().size()) break;
    next.fit.level = level;
    misses = next.mean_square < best.mean_square || best.mean_square > spread / 4 ? 0 : misses + 1;
    if (next.mean_square < best.mean_square) best = std::move(next);
  }
  return best.fit;
}

}  // namespace

template <Real T>
SampleFit<T> fit_samples(const Matrix<T>& points, const Vector<T>& values, const Box<T>& box,
                         const SampleOptions& options) {
  if (points.rows() != values.size() || values.size() == 0 || !values.allFinite()) {
    throw InputError("a fit needs one finite value for each point, and at least one point");
  }
  if (options.indices && options.indices->dim() != box.dim()) {
    throw InputError("the index set and the box differ in dimension");
  }
  const Matrix<T> reference = box.to_reference(points);
  const std::optional<GridMatch> grid = match_grid(reference.template cast<double>());
  if (grid && (!options.indices || grid->indices == *options.indices)) {
    return interpolate(*grid, points, values, box);
  }
  return options.indices ? regress_on(*options.indices, reference, values, box)
                         : cross_validate(options.shape, reference, values, box);
}

#define INSTANTIATE(T)                                                                 \
  template SampleFit<T> fit_samples(const Matrix<T>&, const Vector<T>&, const Box<T>&, \
                                    const SampleOptions&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
