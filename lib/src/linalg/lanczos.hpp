// Eigenvalues of a symmetric map that is known only by its action.
#pragma once

#include <functional>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

using LinearMap = std::function<Vector<double>(const Vector<double>&)>;

struct LanczosOptions {
  Index vectors;     ///< In the Krylov basis. If the map is too small for so many, it is tabulated.
  double tolerance;  ///< The relative residual of a Ritz pair.
  int max_iterations;
};

/// The `count` largest of a map on ℝ^size, descending; fewer if the others did not converge.
Vector<double> largest_eigenvalues(Index size, const LinearMap& map, Index count,
                                   const LanczosOptions& options);

/// Of a positive definite map, to a relative error below 1e-3.
double largest_eigenvalue(Index size, const LinearMap& map);

}  // namespace hypercheb
