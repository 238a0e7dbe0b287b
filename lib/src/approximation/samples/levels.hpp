// The values that a coordinate takes among the samples, and what a fit may miss between them. On a
// grid a sample that is left out is predicted by others on its levels, which hides that error.
#pragma once

#include <vector>

#include "hypercheb/approximation/expansion.hpp"

namespace hypercheb {

/// With this many levels or fewer, none is spare to check the shape of a function along an axis.
inline constexpr Index short_axis = 3;

/// With this many or more, a fit of high degree can swing between them, as in Runge's example.
inline constexpr Index long_axis = 6;

struct Levels {
  Index distinct = 0;  ///< The samples determine the degrees below this.

  /// The levels in [−1, 1], where close values count as one. Empty unless they are few, or most of
  /// them are shared by several points.
  std::vector<double> nodes;

  Index count() const { return std::ssize(nodes); }
};

/// The number of different values of a coordinate in [−1, 1].
Index count_distinct(Vector<double> column);

/// For each axis, of points of [−1, 1]^dim that are at so many separate places.
std::vector<Levels> find_levels(const Matrix<double>& points, Index places);

/// For each axis, an estimate of the error between and beyond its levels, or 0 if it has none.
/// `f` is in the Chebyshev basis, and `misfit` is the root mean square of its residuals.
/// Two levels say nothing of the size of what lies between them, so that is taken as `magnitude`.
template <Real T>
Vector<T> errors_between_levels(const Expansion<T>& f, const std::vector<Levels>& axes,
                                const T& misfit, const T& magnitude);

}  // namespace hypercheb
