#include "hypercheb/stochastic/mesh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/require.hpp"
#include "hypercheb/approximation/projection.hpp"
#include "hypercheb/core/error.hpp"
#include "stochastic/fem/location.hpp"
#include "stochastic/fem/mesh_walk.hpp"

namespace hypercheb::stochastic {
namespace {

/// Far over any memory, and far below where an Index overflows.
constexpr double vertex_limit = 1e15;

/// Σ |T| · mean(Σ u, Σ u², n) over the simplices T, where the sums are over the n corners.
template <class Mean>
double sum_over_simplices(const Mesh& mesh, const Vector<double>& u, const Mean& mean) {
  require_values(mesh, u);
  const auto simplex = [&](auto... corner) {
    return mean((u[corner] + ...), ((u[corner] * u[corner]) + ...), double{sizeof...(corner)});
  };
  double sum = 0;
  if (mesh.dim() == 1) {
    for (Index i = 0; i < mesh.cells(0); ++i) sum += simplex(i, i + 1);
    return sum * mesh.width(0);
  }
  for (Index j = 0; j < mesh.cells(1); ++j) {
    for (Index i = 0; i < mesh.cells(0); ++i) {
      const Index low = mesh.vertex(i, j), high = mesh.vertex(i + 1, j + 1);
      sum += simplex(low, low + 1, high) + simplex(low, high - 1, high);
    }
  }
  return sum * mesh.width(0) * mesh.width(1) / 2;
}

}  // namespace

Mesh::Mesh(Box<double> box, int level, int coarse_cells)
    : box_(std::move(box)), level_(level), coarse_cells_(coarse_cells) {
  if (dim() != 1 && dim() != 2) {
    throw InputError(fmt::format("a mesh needs an interval or a rectangle, not {}", box_.text()));
  }
  require_at_least("the level", level, 0);
  if (coarse_cells < 2) {
    throw InputError(fmt::format("a side needs at least 2 cells, not {}", coarse_cells));
  }
  const double shorter = std::min(box_.half_width(0), box_.half_width(dim() - 1));
  double size = 1;
  for (int axis = 0; axis < dim(); ++axis) {
    const double cells =
        std::ldexp(std::round(coarse_cells * (box_.half_width(axis) / shorter)), level);
    size *= cells + 1;
    if (size > vertex_limit) {
      throw LimitError(fmt::format(
          "the mesh of level {} on {} has over {:g} vertices, and fits no memory; lower the level",
          level, box_.text(), vertex_limit));
    }
    cells_[axis] = static_cast<Index>(cells);
  }
}

double Mesh::width(int axis) const {
  require_axis(axis, dim());
  return 2 * box_.half_width(axis) / static_cast<double>(cells_[axis]);
}

Vector<double> Mesh::coordinates(int axis) const {
  require_axis(axis, dim());
  require_memory(8 * static_cast<double>(cells_[axis]), "an axis of the mesh", "lower the level");
  return Vector<double>::LinSpaced(cells_[axis] + 1, box_.lower()[axis], box_.upper()[axis]);
}

Matrix<double> Mesh::points() const {
  if (dim() == 1) return coordinates(0);
  return grid_points<double>({coordinates(0), coordinates(1)});
}

void require_values(const Mesh& mesh, const Vector<double>& u) {
  if (u.size() == mesh.vertices()) return;
  throw InputError(fmt::format("there are {} values for {} vertices", u.size(), mesh.vertices()));
}

Location locate(const Mesh& mesh, const Matrix<double>& reference, Index row) {
  std::array<Index, 2> cell{};
  std::array<double, 2> part{};
  for (int axis = 0; axis < mesh.dim(); ++axis) {
    const double cells = (reference(row, axis) + 1) / 2 * static_cast<double>(mesh.cells(axis));
    cell[axis] = std::min(static_cast<Index>(cells), mesh.cells(axis) - 1);
    part[axis] = cells - static_cast<double>(cell[axis]);
  }
  const int axis = part[0] >= part[1] ? 0 : 1;
  const Index first = mesh.vertex(cell[0], cell[1]);
  return {first,
          first + mesh.vertex(1 - axis, axis),
          first + mesh.vertex(1, mesh.dim() - 1),
          axis,
          part[axis],
          part[1 - axis]};
}

Vector<double> evaluate(const Mesh& mesh, const Vector<double>& u, const Matrix<double>& points) {
  require_values(mesh, u);
  const Matrix<double> reference = mesh.box().to_reference(points);
  Vector<double> values(points.rows());
  for (Index row = 0; row < points.rows(); ++row) {
    const auto [first, second, last, axis, large, small] = locate(mesh, reference, row);
    values[row] = (1 - large) * u[first] + (large - small) * u[second];
    if (small > 0) values[row] += small * u[last];
  }
  return values;
}

Vector<double> prolong(const Mesh& mesh, Vector<double> u, int level) {
  require_values(mesh, u);
  if (level < mesh.level()) {
    throw InputError(fmt::format("cannot prolong from level {} to {}", mesh.level(), level));
  }
  require_memory(10 * static_cast<double>(mesh.at_level(level).vertices()),
                 fmt::format("a function on the mesh of level {}", level), "lower the level");
  for (int from = mesh.level(); from < level; ++from) {
    const Mesh coarse = mesh.at_level(from);
    Vector<double> fine = Vector<double>::Zero(finer_vertices(coarse));
    add_prolonged(coarse, u, fine);
    u = std::move(fine);
  }
  return u;
}

double integral(const Mesh& mesh, const Vector<double>& u) {
  return sum_over_simplices(mesh, u, [](double sum, double, double n) { return sum / n; });
}

double l2_norm(const Mesh& mesh, const Vector<double>& u) {
  require_values(mesh, u);
  // Scaled, since the square of a variance in physical units may leave the range of a double.
  const double scale = u.cwiseAbs().maxCoeff();
  if (scale == 0) return 0;
  return scale * sqrt(sum_over_simplices(mesh, u / scale, [](double sum, double squares, double n) {
           return (sum * sum + squares) / (n * (n + 1));
         }));
}

}  // namespace hypercheb::stochastic
