#include "poisson/probes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb {
namespace {

constexpr int most_edge_points = 200;
constexpr int coordinate_grid = 13;

/// Comparing every pair of faces would cost dim³; one face that differs is still found.
constexpr int neighbouring_axes = 8;

/// On [−1, 1]^dim: the centre, and then by turns corners, points anywhere, and points of faces.
Matrix<double> spread_points(int dim) {
  const Index count = dim <= 2 ? 256 : dim == 3 ? 96 : 16;
  const Matrix<double> draws = uniform_points<double>(PointKind::random, dim, count);
  Matrix<double> points = 2 * draws.leftCols(dim).array() - 1;
  for (Index k = 0; k < count; ++k) {
    if (k % 4 == 1 && k < 64) points.row(k) = points.row(k).array().sign();
    // In high dimension a random point is close to some face, where u is often tiny.
    if (k % 4 >= 2) points.row(k) *= std::min(1.0, 2 / sqrt(dim));
    if (k % 4 == 3) points(k, k / 4 * 37 % dim) = k % 8 == 3 ? -1 : 1;
  }
  points.row(0).setZero();
  points.row(1).setOnes();
  points.row(5).setConstant(-1);
  return points;
}

/// Points where a few faces meet, one for every face: an error may be confined to any of them.
Matrix<double> edge_points(int dim) {
  const int group = (dim - 1) / most_edge_points + 1, count = (dim - 1) / group + 1;
  const Matrix<double> draws = uniform_points<double>(PointKind::random, dim, 1, 1);
  Matrix<double> points = ((2 * draws.array() - 1) / sqrt(dim)).replicate(count, 1);
  for (int axis = 0; axis < dim; ++axis) {
    points(axis / group, axis) = -1;
    points((axis / group + 1) % count, axis) = 1;
  }
  return points;
}

template <Real T>
Matrix<T> reference_probes(int dim) {
  const Matrix<double> spread = spread_points(dim), edges = edge_points(dim);
  Matrix<double> points(spread.rows() + edges.rows(), dim);
  points << spread, edges;
  // Few distinct coordinates make a separated solution cheap to evaluate.
  if (dim > coordinate_grid) points = (points * coordinate_grid).array().round() / coordinate_grid;
  return points.cast<T>();
}

}  // namespace

template <Real T>
Matrix<T> probes(const Box<T>& box, const Matrix<T>& extra) {
  Matrix<T> points = box.from_reference(T(covered_part) * reference_probes<T>(box.dim()));
  if (extra.rows() == 0) return points;
  box.to_reference(extra);  // Refuses a point outside.
  return stacked(std::move(points), extra);
}

template <Real T>
Matrix<T> outer_probes(const Box<T>& box) {
  return box.from_reference(reference_probes<T>(box.dim()));
}

template <Real T>
Matrix<T> into_covered_part(const Box<T>& box, const Matrix<T>& points) {
  const T end = T(covered_part);
  return box.from_reference(box.to_reference(points).cwiseMax(-end).cwiseMin(end));
}

template <Real T>
Matrix<T> onto_face(const Box<T>& box, Face face, Matrix<T> points) {
  points.col(face.axis).setConstant(end_of(box, face));
  return points;
}

template <Real T>
Function<T> restricted(const Function<T>& f, const Box<T>& box, Face face) {
  const auto on_face = [f, axis = face.axis, end = end_of(box, face)](const Matrix<T>& points) {
    Matrix<T> full(points.rows(), points.cols() + 1);
    full.leftCols(axis) = points.leftCols(axis);
    full.col(axis).setConstant(end);
    full.rightCols(points.cols() - axis) = points.rightCols(points.cols() - axis);
    return f.values(full);
  };
  return Function<T>::from_batch(on_face, f.threads());
}

template <Real T>
std::optional<Jump<T>> find_jump(const Problem<T>& problem, const T& negligible,
                                 std::optional<Face> touching) {
  const Matrix<T> spread = probes(problem.box).topRows(5);
  const auto gap = [&](Face a, Face b) -> T {
    const Condition<T>&first = problem.faces[a.axis][a.side],
          &second = problem.faces[b.axis][b.side];
    if (!first.is_dirichlet() || !second.is_dirichlet()) return 0;
    if (a.axis == b.axis || problem.is_periodic(a.axis) || problem.is_periodic(b.axis)) return 0;
    if (first.data.constant() == T(0) && second.data.constant() == T(0)) return 0;
    const bool same_formula = first.data.formula() && first.data.formula() == second.data.formula();
    if (same_formula && first.alpha == second.alpha) return 0;
    const Matrix<T> edge = onto_face(problem.box, a, onto_face(problem.box, b, spread));
    return (first.data.values(edge) / first.alpha - second.data.values(edge) / second.alpha)
        .cwiseAbs()
        .maxCoeff();
  };
  for (int k = 0; k < 2 * problem.dim(); ++k) {
    const Face face{k / 2, k % 2};
    const int first = touching ? 2 * touching->axis + touching->side
                               : std::max(0, 2 * (face.axis - neighbouring_axes));
    for (int other = first; other < (touching ? first + 1 : k); ++other) {
      const Face neighbour{other / 2, other % 2};
      if (const T size = gap(neighbour, face); size > negligible)
        return Jump<T>{neighbour, face, size};
    }
  }
  return {};
}

template <Real T>
std::string jump_text(const Jump<T>& jump) {
  return fmt::format("the boundary values jump by {:.3g} where the faces {} and {} meet",
                     static_cast<double>(jump.size), face_name(jump.first.axis, jump.first.side),
                     face_name(jump.second.axis, jump.second.side));
}

#define INSTANTIATE(T)                                                      \
  template Matrix<T> probes(const Box<T>&, const Matrix<T>&);               \
  template Matrix<T> onto_face(const Box<T>&, Face, Matrix<T>);             \
  template Function<T> restricted(const Function<T>&, const Box<T>&, Face); \
  template Matrix<T> outer_probes(const Box<T>&);                           \
  template Matrix<T> into_covered_part(const Box<T>&, const Matrix<T>&);    \
  template std::string jump_text(const Jump<T>&);                           \
  template std::optional<Jump<T>> find_jump(const Problem<T>&, const T&, std::optional<Face>);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
