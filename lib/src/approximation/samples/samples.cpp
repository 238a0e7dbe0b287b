#include "hypercheb/approximation/samples.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "approximation/samples/doubts.hpp"
#include "approximation/samples/grid_match.hpp"
#include "approximation/samples/least_squares.hpp"
#include "approximation/samples/scattered.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/core/error.hpp"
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
Candidate<T> interpolate(const GridMatch& grid, const DistinctSamples<T>& samples,
                         const Design<T>& design) {
  const Rule<T> rule = interpolation_rule<T>(grid.indices, grid.kind);
  const Expansion<T> f(grid.indices, rule.coefficients(samples.means(grid.rows)), design.box);
  // On symmetric nodes an even function has no odd terms, so the last term alone may vanish.
  const T truncation = size_of_highest_terms(f, grid.kind == PointKind::leja ? 1 : 2);
  const T misfit = rounding_effect(f, samples.points, samples.means) + samples.scatter;
  // These nodes are made for interpolation, so the truncation covers all but the shortest axes.
  std::vector<Levels> short_axes = design.axes;
  for (Levels& axis : short_axes) {
    if (axis.distinct > short_axis) axis.nodes.clear();
  }
  return {{f, truncation + misfit, misfit, true},
          errors_between_levels(f, short_axes, misfit, design.magnitude)};
}

void require_enough(Index distinct, Index rows, int dim, const SampleOptions& options) {
  if (distinct >= (options.indices ? options.indices->size() : dim + 2)) return;
  const std::string count = distinct == rows
                                ? std::to_string(rows)
                                : fmt::format("{} distinct points in {} rows", distinct, rows);
  if (options.indices) {
    throw InputError(fmt::format(
        "too few samples: {} cannot determine {} coefficients; add samples, or lower the level",
        count, options.indices->size()));
  }
  throw InputError(fmt::format(
      "too few samples: {} cannot both fit and check a function of {} variables; give at least {}",
      count, dim, dim + 2));
}

}  // namespace

template <Real T>
SampleFit<T> fit_samples(const Matrix<T>& points, const Vector<T>& values, const Box<T>& box,
                         const SampleOptions& options) {
  if (points.rows() != values.size() || values.size() == 0 || !values.allFinite()) {
    throw InputError("a fit needs one finite value for each point, and at least one point");
  }
  require_dim(box.dim());
  if (options.tolerance) require_tolerance<T>(*options.tolerance);
  if (options.indices && options.indices->dim() != box.dim()) {
    throw InputError("the index set and the box differ in dimension");
  }
  Matrix<T> reference = box.to_reference(points);
  const DistinctSamples<T> distinct = average_repeats(points, values);
  // Rows that only repeat others add nothing. Those with other values are evidence of noise.
  const Matrix<T> once = box.to_reference(distinct.points);
  const Design<T> design = distinct.scatter == 0 ? Design<T>(box, once, distinct.means)
                                                 : Design<T>(box, std::move(reference), values);
  const std::optional<GridMatch> grid = match_grid(once.template cast<double>());
  if (grid && (!options.indices || grid->indices == *options.indices)) {
    return with_doubts(interpolate(*grid, distinct, design), design);
  }
  require_enough(once.rows(), points.rows(), box.dim(), options);
  return with_doubts(options.indices ? least_squares_on(*options.indices, design)
                                     : regress_in_box(design, options),
                     design);
}

#define INSTANTIATE(T)                                                                 \
  template SampleFit<T> fit_samples(const Matrix<T>&, const Vector<T>&, const Box<T>&, \
                                    const SampleOptions&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
