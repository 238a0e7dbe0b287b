#pragma once

#include <vector>

#include "stochastic/fem/stencil.hpp"

namespace hypercheb::stochastic {

/// A = L D Lᵀ on the coarsest mesh. Its band is about ten wide, where a call to LAPACK for each
/// column would cost more than the arithmetic.
class CoarseSolver {
 public:
  explicit CoarseSolver(const Mesh& mesh);

  static double bytes(const Mesh& mesh);

  void factor(const Stencil& stencil);

  /// x = A⁻¹ b.
  void solve(const Vector<double>& b, Vector<double>& x);

 private:
  std::vector<Index> vertices_;  ///< Of each unknown; the shorter side runs fastest.
  std::vector<Index> unknowns_;  ///< Of each vertex; −1 on the boundary.
  Matrix<double> band_;          ///< (k, j) is L_(j+k, j), but (0, j) is 1 / D_j.
  Vector<double> work_;
};

}  // namespace hypercheb::stochastic
