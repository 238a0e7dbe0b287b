#pragma once

#include <cstdint>
#include <string_view>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

enum class PointKind {
  // Scattered points, for least squares.
  halton,     ///< In the first dim primes, from index 1 + seed.
  sobol,      ///< From index 1 + seed.
  random,     ///< From the Mersenne twister.
  quantized,  ///< Random points after many steps of competitive-learning vector quantisation.
  relaxed,    ///< Halton points after a few such steps. The paper and files call them hybrid.
  // Grids, for interpolation.
  gauss,    ///< The zeros of a Chebyshev polynomial on each axis; tensor sets only.
  lobatto,  ///< Its extrema; tensor sets only.
  leja,     ///< Nested Leja nodes; any lower set.

  hybrid = relaxed,  ///< Unrelated to the hybrid Galerkin method.
};

std::string_view name(PointKind kind);
PointKind parse_point_kind(std::string_view text);

constexpr bool is_scattered(PointKind kind) { return kind <= PointKind::relaxed; }

/// Halton, Sobol or random points (count × dim), uniform on the open cube (0, 1)^dim.
template <Real T>
Matrix<T> uniform_points(PointKind kind, int dim, Index count, std::uint64_t seed = 0);

/// Scattered points (count × dim) of [−1, 1]^dim for the Chebyshev density: x = cos(πu) of the
/// uniform points, or a quantisation of that density.
template <Real T>
Matrix<T> chebyshev_points(PointKind kind, int dim, Index count, std::uint64_t seed = 0);

}  // namespace hypercheb
