// Adaptive interpolation, for users and for the data of the solvers.
#pragma once

#include <algorithm>

#include "formula/witnesses.hpp"
#include "hypercheb/approximation/adaptive.hpp"

namespace hypercheb {

enum class Aim {
  values,      ///< Meet the tolerance. The doubts are left to the caller.
  source,      ///< The same for a source, whose error counts by its mean square on grids.
  statistics,  ///< And make the error small beside the standard deviation, or say that it is not.
};

template <Real T>
struct Adapted {
  AdaptiveFit<T> fit;

  /// The error as a solution feels it. Up to three dimensions Green's function is square
  /// integrable, so for a source a few times the root mean square serves; otherwise this is the
  /// largest error.
  T felt_error;
};

/// Samples f, on a set that grows and then perhaps on grids. The caller checks the tolerance.
template <Real T>
Adapted<T> adapt(const Function<T>& f, const Box<T>& box, const AdaptiveOptions<T>& options,
                 const formula::Witnesses<T>& witnesses, Aim aim);

/// The most that the statistical error should be, over the standard deviation. The tolerance
/// usually meets it.
inline double statistics_goal(double tolerance) {
  return std::min(1e4 * tolerance, std::clamp(5 * tolerance, 0.01, 0.06));
}

}  // namespace hypercheb
