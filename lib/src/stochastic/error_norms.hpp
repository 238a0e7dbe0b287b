#pragma once

#include "hypercheb/stochastic/mesh.hpp"
#include "stochastic/tensor_grid.hpp"

namespace hypercheb::stochastic {

/// A function on a rectangle, with its two derivatives.
struct SmoothField {
  GridFunction value;
  std::array<GridFunction, 2> slopes;
};

struct ErrorNorms {
  double l2 = 0;
  double h1 = 0;  ///< The seminorm.
};

/// The norms of u − exact, for a P1 function u, by a rule of degree 6 on each triangle.
ErrorNorms error_norms(const Mesh& mesh, const Vector<double>& u, const SmoothField& exact);

/// The same, over the norms of `exact`.
ErrorNorms relative_errors(const Mesh& mesh, const Vector<double>& u, const SmoothField& exact);

}  // namespace hypercheb::stochastic
