#include "hypercheb/approximation/samples.hpp"

#include <algorithm>

#include "approximation/samples/doubts.hpp"
#include "approximation/samples/grid_match.hpp"
#include "approximation/samples/least_squares.hpp"
#include "approximation/samples/scattered.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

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
  const T truncation =
      size_of_highest_terms(f.indices(), f.coefficients(), grid.kind == PointKind::leja ? 1 : 2);
  const T misfit = rounding_effect(f, samples.points, samples.means) + samples.scatter;
  return interpolant_of(f, truncation, misfit, design);
}

}  // namespace

template <Real T>
SampleFit<T> fit_samples(const Matrix<T>& points, const Vector<T>& values, const Box<T>& box,
                         const SampleOptions& options) {
  require_values(points, values);
  require_dim(box.dim());
  if (options.tolerance) require_tolerance<T>(*options.tolerance);
  if (options.indices && options.indices->dim() != box.dim()) {
    throw InputError("the index set and the box differ in dimension");
  }
  const DistinctSamples<T> distinct = average_repeats(points, values);
  const Design<T> design = design_of(box, points, values, distinct);
  const Matrix<T> once = box.to_reference(distinct.points);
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
