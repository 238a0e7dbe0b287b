// Loops over a mesh. The vertices of the next finer mesh are this one's vertices and the midpoints
// of its edges, so data for the midpoint rule are P1 vectors of that finer mesh.
#pragma once

#include <array>
#include <vector>

#include "hypercheb/stochastic/mesh.hpp"

namespace hypercheb::stochastic {

/// A displacement, in cells.
struct Step {
  Index i;
  Index j;
};

/// The directions of the edges. An interval has only the first.
inline constexpr std::array<Step, 3> edge_steps{{{1, 0}, {0, 1}, {1, 1}}};

inline Index finer_vertex(const Mesh& mesh, Index i, Index j) {
  return i + (2 * mesh.cells(0) + 1) * j;
}

inline Index finer_vertices(const Mesh& mesh) {
  return (2 * mesh.cells(0) + 1) * (2 * mesh.cells(1) + 1);
}

/// Calls body(vertex, the same vertex in the finer mesh).
template <class Body>
void for_each_vertex(const Mesh& mesh, const Body& body) {
  for (Index j = 0; j <= mesh.cells(1); ++j) {
    const Index row = mesh.vertex(0, j), finer_row = finer_vertex(mesh, 0, 2 * j);
    for (Index i = 0, last = mesh.cells(0); i <= last; ++i) body(row + i, finer_row + 2 * i);
  }
}

/// Calls body(direction, one end, the other end, the midpoint in the finer mesh).
template <class Body>
void for_each_edge(const Mesh& mesh, const Body& body) {
  for (int direction = 0; direction < 3; ++direction) {
    const Step step = edge_steps[direction];
    const Index offset = mesh.vertex(step.i, step.j), last = mesh.cells(0) - step.i;
    for (Index j = 0; j + step.j <= mesh.cells(1); ++j) {
      const Index row = mesh.vertex(0, j), finer_row = finer_vertex(mesh, step.i, 2 * j + step.j);
      for (Index i = 0; i <= last; ++i) {
        body(direction, row + i, row + i + offset, finer_row + 2 * i);
      }
    }
  }
}

inline bool is_interior(const Mesh& mesh, Index i, Index j) {
  return i > 0 && i < mesh.cells(0) && (mesh.cells(1) == 0 || (j > 0 && j < mesh.cells(1)));
}

/// Calls body(vertex) on the boundary.
template <class Body>
void for_each_boundary_vertex(const Mesh& mesh, const Body& body) {
  for (Index j = 0; j <= mesh.cells(1); ++j) {
    const Index stride = is_interior(mesh, 1, j) ? mesh.cells(0) : 1;
    for (Index i = 0; i <= mesh.cells(0); i += stride) body(mesh.vertex(i, j));
  }
}

inline void clear_boundary(const Mesh& mesh, Vector<double>& u) {
  for_each_boundary_vertex(mesh, [&](Index vertex) { u[vertex] = 0; });
}

/// fine += P · coarse, where P prolongs from `mesh` to the next finer one.
inline void add_prolonged(const Mesh& mesh, const Vector<double>& coarse, Vector<double>& fine) {
  for_each_vertex(mesh, [&](Index vertex, Index same) { fine[same] += coarse[vertex]; });
  for_each_edge(mesh, [&](int, Index a, Index b, Index middle) {
    fine[middle] += (coarse[a] + coarse[b]) / 2;
  });
}

/// coarse = Pᵀ · fine on the interior vertices, and 0 on the boundary.
inline void restrict_to(const Mesh& mesh, const Vector<double>& fine, Vector<double>& coarse) {
  coarse.setZero(mesh.vertices());
  const Index width = finer_vertex(mesh, 0, 1);
  const bool plane = mesh.cells(1) > 0;
  for (Index j = plane ? 1 : 0; j < (plane ? mesh.cells(1) : 1); ++j) {
    for (Index i = 1; i < mesh.cells(0); ++i) {
      const double* at = &fine[finer_vertex(mesh, 2 * i, 2 * j)];
      double around = at[-1] + at[1];
      if (plane) around += at[-width] + at[width] + at[-width - 1] + at[width + 1];
      coarse[mesh.vertex(i, j)] = at[0] + around / 2;
    }
  }
}

}  // namespace hypercheb::stochastic
