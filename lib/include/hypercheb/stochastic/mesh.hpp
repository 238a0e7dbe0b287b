// Nested meshes of an interval or a rectangle, and the piecewise linear (P1) functions on them.
#pragma once

#include <array>

#include "hypercheb/core/box.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/field/field.hpp"

namespace hypercheb::stochastic {

/// Equal cells, which in a rectangle are nearly square and cut from lower left to upper right.
/// A P1 function is the vector of its values at the vertices, x₁ running fastest.
class Mesh {
 public:
  /// The shorter side has coarse_cells · 2^level cells.
  Mesh(Box<double> box, int level, int coarse_cells = 10);

  const Box<double>& box() const { return box_; }
  int dim() const { return box_.dim(); }
  int level() const { return level_; }
  int coarse_cells() const { return coarse_cells_; }
  Mesh at_level(int level) const { return {box_, level, coarse_cells_}; }

  /// An interval has no cells on axis 1.
  Index cells(int axis) const {
    if (axis != 0 && axis != 1) throw InputError("an axis of a mesh must be 0 or 1");
    return cells_[axis];
  }
  double width(int axis) const;
  Index vertices() const { return (cells_[0] + 1) * (cells_[1] + 1); }
  Index vertex(Index i, Index j) const { return i + (cells_[0] + 1) * j; }

  /// The number of interior vertices.
  Index unknowns() const { return (cells_[0] - 1) * (dim() == 1 ? 1 : cells_[1] - 1); }

  /// The cells(axis) + 1 coordinates along an axis.
  Vector<double> coordinates(int axis) const;

  /// The vertices (vertices × dim).
  Matrix<double> points() const;

 private:
  Box<double> box_;
  int level_;
  int coarse_cells_;
  std::array<Index, 2> cells_{};
};

/// A P1 function at points (count × dim). A point outside the box is an InputError.
Vector<double> evaluate(const Mesh& mesh, const Vector<double>& u, const Matrix<double>& points);

/// The same function on the mesh of a level at least as high.
Vector<double> prolong(const Mesh& mesh, Vector<double> u, int level);

/// A P1 function as a Field. Its gradient on an edge is that of one of the cells there.
Field<double> mesh_field(Mesh mesh, Vector<double> u, Accuracy<double> accuracy = {});

double integral(const Mesh& mesh, const Vector<double>& u);
double l2_norm(const Mesh& mesh, const Vector<double>& u);

}  // namespace hypercheb::stochastic
