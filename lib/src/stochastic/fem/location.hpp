// Where a point lies in a mesh.
#pragma once

#include "hypercheb/stochastic/mesh.hpp"

namespace hypercheb::stochastic {

/// A triangle's corners: its cell's first, one step along `axis`, and the cell's last. The point is
/// the part `large` of the cell along that axis, and `small` along the other.
struct Location {
  Index first, second, last;
  int axis;
  double large, small;
};

/// For a row of points in [−1, 1]^dim. In an interval, `last` is `second`.
Location locate(const Mesh& mesh, const Matrix<double>& reference, Index row);

/// Throws an InputError unless u has a value for each vertex.
void require_values(const Mesh& mesh, const Vector<double>& u);

}  // namespace hypercheb::stochastic
