#include "poisson/separated/hp/test_points.hpp"

#include <algorithm>
#include <random>

#include "base/clamped.hpp"
#include "base/instantiate.hpp"
#include "base/stacked.hpp"

namespace hypercheb::separated {
namespace {

/// A neighbour is a part of the way to or from the nearest plane. Beside an edge that the mesh does
/// not resolve it is an element away, where a singularity shows.
template <Real T>
Matrix<T> with_neighbours(const Layout<T>& layout, const Matrix<T>& points, const T& depth) {
  const Vector<T> edges = edge_distances(layout, points);
  Matrix<T> result(rows_per_check * points.rows(), points.cols());
  for (Index k = 0; k < points.rows(); ++k) {
    for (int q = 0; q < points.cols(); ++q) {
      const Group<T>& group = layout.on(q);
      const T x = points(k, q), least = edges[k] < depth ? depth * group.scales.slowest : T(0);
      const T room = std::min<T>(std::max(axis::distance(group.planes, x), least),
                                 layout.unit * group.scales.slowest);
      const T step = room * T(0.02 + 0.03 * (q % 3)) / sqrt(T(points.cols()));
      result.col(q).segment(rows_per_check * k, rows_per_check) << x, x + step, x - T(1.7) * step;
    }
  }
  return result;
}

template <Real T>
class Mover {
 public:
  Mover(const Layout<T>& layout, const std::vector<Nodes<T>>& meshes, const T& depth)
      : layout_(layout), meshes_(meshes), depth_(depth) {}

  /// The faces take turns, so that each is met, also where several must share a point.
  void move(Matrix<T>& points, Index row, Index kind, int axes_at_once) {
    const auto dim = static_cast<int>(points.cols());
    const T distance = random_distance();
    for (int k = 0; k < axes_at_once; ++k) {
      const int axis = kind == 0 ? pick(dim) : static_cast<int>(turn_++ / 2 % dim);
      const int other = (axis + 1 + pick(dim - 1)) % dim;
      if (kind == 0) {
        for (const int q : {axis, other, pick(dim)}) points(row, q) = in_some_element(q);
        continue;
      }
      points(row, axis) = near_plane(axis, turn_ % 2, distance);
      if (kind == 1 && other != axis) points(row, other) = in_some_element(other);
      if (kind >= 2) points(row, other) = near_plane(other, pick(2), distance);
    }
  }

 private:
  int pick(Index count) { return count < 1 ? 0 : static_cast<int>(random_() % count); }
  T share() { return T(pick(9973) + 0.5) / 9973; }

  /// Even in its logarithm, and now and then 0.
  T random_distance() {
    const T least = depth_ / 10;
    return pick(6) == 0 ? T(0) : least * exp(share() * log(layout_.unit / least));
  }

  T in_some_element(int axis) {
    const Nodes<T>& nodes = meshes_[layout_.group_of_axis[axis]];
    const int e = pick(std::ssize(nodes) - 1);
    return nodes[e] + share() * (nodes[e + 1] - nodes[e]);
  }

  T near_plane(int axis, Index side, const T& distance) {
    const Group<T>& group = layout_.on(axis);
    const Index inner = std::ssize(group.planes) - 2;
    const T plane =
        inner > 0 && pick(3) > 0 ? group.planes[1 + pick(inner)] : group.planes[side * (inner + 1)];
    const T step = pick(4) == 0 ? T(0) : distance * group.scales.slowest * (T(0.3) + share());
    return side == 0 ? plane + step : plane - step;
  }

  const Layout<T>& layout_;
  const std::vector<Nodes<T>>& meshes_;
  T depth_;
  std::minstd_rand random_;
  Index turn_ = 0;
};

}  // namespace

template <Real T>
Vector<T> edge_distances(const Layout<T>& layout, const Matrix<T>& points) {
  Vector<T> second = Vector<T>::Constant(points.rows(), std::numeric_limits<T>::infinity());
  Vector<T> first = second;
  for (int q = 0; q < points.cols(); ++q) {
    const Group<T>& group = layout.on(q);
    for (Index k = 0; k < points.rows(); ++k) {
      const T distance = axis::distance(group.planes, points(k, q)) / group.scales.slowest;
      second[k] = std::min(second[k], std::max(first[k], distance));
      first[k] = std::min(first[k], distance);
    }
  }
  return second;
}

template <Real T>
Matrix<T> test_points(const Task<T>& task, const Layout<T>& layout,
                      const std::vector<Nodes<T>>& meshes, const T& depth, Index count) {
  const Box<T>& box = task.box();
  const Matrix<T> spread = probes(box);
  const Matrix<T> fixed =
      stacked<Matrix<T>>(spread.topRows(std::min(spread.rows(), count / 6)), task.features);
  // Where u is not negligible: the centre, the features, and the probes of the bulk.
  const Matrix<T> bases =
      stacked<Matrix<T>>(spread(std::vector{0, 2, 6, 10, 14}, Eigen::all), task.features);
  Matrix<T> moved(count, box.dim());
  Mover<T> mover(layout, meshes, depth);
  for (Index k = 0; k < count; ++k) {
    moved.row(k) = bases.row(k / 4 % bases.rows());
    mover.move(moved, k, k % 4, 1 + static_cast<int>(8 * box.dim() / (3 * count)));
  }
  const Matrix<T> checks = with_neighbours(layout, task.options.check_points, depth);
  return clamped<T>(stacked(stacked(checks, fixed), moved), box.lower(), box.upper());
}

#define INSTANTIATE(T)                                                                           \
  template Vector<T> edge_distances(const Layout<T>&, const Matrix<T>&);                         \
  template Matrix<T> test_points(const Task<T>&, const Layout<T>&, const std::vector<Nodes<T>>&, \
                                 const T&, Index);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
