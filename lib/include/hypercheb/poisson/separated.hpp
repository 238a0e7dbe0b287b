// The separated solver: Galerkin's method on all polynomials of one degree on each axis, without
// storing their coefficients. Its cost follows the structure of the data, and not the dimension.
#pragma once

#include <optional>

#include "hypercheb/poisson/problem.hpp"
#include "hypercheb/poisson/solution.hpp"

namespace hypercheb {

template <Real T>
struct PoissonOptions {
  /// Relative to the largest |u| seen.
  double tolerance = default_tolerance<T>;
  /// Points of the box (count × dim) that the estimate covers too, wherever they are.
  Matrix<T> check_points;
  std::optional<Index> max_samples;  ///< In all, of the data that does not split into products.
};

/// Raises the degree until the solution settles. Pure Neumann data with no solution, data that is
/// not finite and a tolerance beyond the precision are InputErrors.
template <Real T>
PoissonResult<T> solve(const Problem<T>& problem, const PoissonOptions<T>& options = {});

/// Judges an approximate solution from another method, such as the hybrid one, by its distance
/// from the separated solver's.
template <Real T>
PoissonResult<T> assess(const Problem<T>& problem, Expansion<T> u,
                        const PoissonOptions<T>& options = {});

}  // namespace hypercheb
