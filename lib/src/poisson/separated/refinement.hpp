// Chooses the degree and the step in time.
#pragma once

#include "hypercheb/poisson/separated.hpp"
#include "poisson/separated/right_side.hpp"

namespace hypercheb::separated {

template <Real T>
inline constexpr int highest_degree = std::is_floating_point_v<T> ? 2048 : 1024;

/// The tightest that is asked of a fit, or of a reference solution.
template <Real T>
double tolerance_floor() {
  return 32 * static_cast<double>(epsilon<T>());
}

template <Real T>
T largest(const Vector<T>& values) {
  return values.cwiseAbs().template maxCoeff<Eigen::PropagateNaN>();
}

template <Real T>
struct Attempt {
  Solution<T> u;
  int degree;
  Vector<T> values;  ///< At the probes.
  T magnitude;
  T change = 0;  ///< The estimated error of the discretisation.
};

/// The first attempt that meets the tolerance, or the last that can gain anything.
template <Real T>
Attempt<T> refine_degree(const Problem<T>& problem, const RightSide<T>& side,
                         const PoissonOptions<T>& options);

}  // namespace hypercheb::separated
