// The separated solver: Galerkin's method on a product of spaces of one variable, without storing
// its coefficients. Its cost follows the structure of the data, and not the dimension.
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
  std::vector<Face> fluxes = {};     ///< The faces whose flux() gets an estimate.
};

template <Real T>
struct detail::Binding<PoissonOptions<T>> {
  using Of = PoissonOptions<T>;
  static constexpr std::tuple members{&Of::tolerance, &Of::check_points, &Of::max_samples};
};

/// Refines until the solution settles. An operator that does not separate, a problem with no
/// solution, data that is not finite and a tolerance beyond the precision are InputErrors.
template <Real T>
PoissonResult<T> solve(const Problem<T>& problem, const PoissonOptions<T>& options = {});

/// Judges an approximate solution from another method, such as the hybrid one, by its distance
/// from the separated solver's.
template <Real T>
PoissonResult<T> assess(const Problem<T>& problem, Expansion<T> u,
                        const PoissonOptions<T>& options = {});

}  // namespace hypercheb
