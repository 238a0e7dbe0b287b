#include "approximation/samples/design.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "hypercheb/core/error.hpp"
#include "indices/lines.hpp"

namespace hypercheb {

template <Real T>
void require_values(const Matrix<T>& points, const Vector<T>& values) {
  if (points.rows() != values.size() || values.size() == 0 || !values.allFinite()) {
    throw InputError("a fit needs one finite value for each point, and at least one point");
  }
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

template <Real T>
Box<T> range_of(const Matrix<T>& points) {
  Vector<T> lower = points.colwise().minCoeff(), upper = points.colwise().maxCoeff();
  for (Index q = 0; q < points.cols(); ++q) {
    // A constant coordinate needs an interval too.
    const T margin = lower[q] < upper[q] ? T(0) : lower[q] == 0 ? T(1) : T(abs(lower[q]) / 2);
    lower[q] -= margin;
    upper[q] += margin;
  }
  return {std::move(lower), std::move(upper)};
}

template <Real T>
Design<T> design_of(const Box<T>& box, const Matrix<T>& points, const Vector<T>& values,
                    const DistinctSamples<T>& distinct) {
  if (distinct.scatter == 0) return {box, box.to_reference(distinct.points), distinct.means};
  return {box, box.to_reference(points), values};
}

template <Real T>
T size_of_highest_terms(const IndexSet& indices, const Vector<T>& coefficients, Index depth) {
  std::vector<int> inner_axes(indices.size(), 0);
  int axes = 0;
  for (int axis = 0; axis < indices.dim(); ++axis) {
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
    if (axes == 0 || inner_axes[k] < axes) sum += abs(coefficients[k]);
  }
  return sum;
}

template <Real T>
Candidate<T> interpolant_of(const Expansion<T>& f, const T& truncation, const T& misfit,
                            const Design<T>& design) {
  // These nodes are made for interpolation, so the truncation covers all but the shortest axes.
  std::vector<Levels> short_axes = design.axes;
  for (Levels& axis : short_axes) {
    if (axis.distinct > short_axis) axis.nodes.clear();
  }
  return {{f, truncation + misfit, misfit, true},
          errors_between_levels(f, short_axes, misfit, design.magnitude)};
}

#define INSTANTIATE(T)                                                            \
  template void require_values(const Matrix<T>&, const Vector<T>&);               \
  template Box<T> range_of(const Matrix<T>&);                                     \
  template Design<T> design_of(const Box<T>&, const Matrix<T>&, const Vector<T>&, \
                               const DistinctSamples<T>&);                        \
  template T size_of_highest_terms(const IndexSet&, const Vector<T>&, Index);     \
  template Candidate<T> interpolant_of(const Expansion<T>&, const T&, const T&, const Design<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
