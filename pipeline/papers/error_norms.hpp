#pragma once

#include <array>
#include <functional>

#include "hypercheb/stochastic/mesh.hpp"

namespace hypercheb::stochastic {

/// A function on a rectangle, with its two derivatives.
struct SmoothField {
  /// Returns f(x1_i, x2_j), of shape x1.size() × x2.size().
  using OnGrid = std::function<Matrix<double>(const Vector<double>& x1, const Vector<double>& x2)>;

  OnGrid value;
  std::array<OnGrid, 2> slopes;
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
