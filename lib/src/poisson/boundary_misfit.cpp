#include "poisson/boundary_misfit.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stacked.hpp"

namespace hypercheb {
namespace {

/// A point of a face at which to test its condition.
template <Real T>
struct Foot {
  Face face;
  Index row;  ///< Among the points that go with it.
  T length;
};

template <Real T>
Vector<T> boundary_misfits(const Problem<T>& problem, const Field<T>& u, const Matrix<T>& points,
                           const std::vector<Foot<T>>& feet) {
  if (feet.empty()) return {};
  std::map<std::pair<int, int>, std::vector<Index>> feet_of_face;
  bool needs_slopes = false;
  for (Index k = 0; k < std::ssize(feet); ++k) {
    const auto [axis, side] = feet[k].face;
    feet_of_face[{axis, side}].push_back(k);
    needs_slopes = needs_slopes || !problem.faces[axis][side].is_dirichlet();
  }
  const Vector<T> values = u.values(points);
  const Matrix<T> slopes =
      needs_slopes ? u.gradients(points) : Matrix<T>::Zero(points.rows(), points.cols());
  Vector<T> misfits(std::ssize(feet));
  for (const auto& [face, members] : feet_of_face) {
    const auto [axis, side] = face;
    const auto& [alpha, beta, data] = problem.faces[axis][side];
    std::vector<Index> rows;
    for (const Index k : members) rows.push_back(feet[k].row);
    const Vector<T> sides = alpha * values(rows) + (side == 0 ? -beta : beta) * slopes(rows, axis);
    misfits(members) = (sides - data.values(points(rows, Eigen::all))).cwiseAbs();
    for (const Index k : members) misfits[k] /= abs(alpha) + abs(beta) / feet[k].length;
  }
  return misfits;
}

}  // namespace

template <Real T>
T boundary_residual(const Problem<T>& problem, const Field<T>& u, const Matrix<T>& more,
                    const T& reach) {
  const Box<T>& box = problem.box;
  const Matrix<T> candidates = stacked(outer_probes(box), more);
  std::vector<Index> rows;
  std::vector<Foot<T>> feet;
  for (Index k = 0; k < candidates.rows(); ++k) {
    const std::size_t earlier = feet.size();
    for (int axis = 0; axis < box.dim(); ++axis) {
      for (const int side : {0, 1}) {
        if (candidates(k, axis) != end_of(box, {axis, side}) || problem.is_periodic(axis)) continue;
        feet.push_back({{axis, side}, std::ssize(rows), reach * box.half_width(axis)});
      }
    }
    if (feet.size() > earlier) rows.push_back(k);
  }
  return largest(boundary_misfits<T>(problem, u, candidates(rows, Eigen::all), feet));
}

#define INSTANTIATE(T) \
  template T boundary_residual(const Problem<T>&, const Field<T>&, const Matrix<T>&, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
