// Chooses the degree and the step in time.
#pragma once

#include "hypercheb/poisson/separated.hpp"
#include "poisson/separated/layers.hpp"
#include "poisson/separated/right_side.hpp"

namespace hypercheb::separated {

template <Real T>
inline constexpr int highest_degree = std::is_floating_point_v<T> ? 2048 : 1024;

/// The tightest that is asked of a fit, or of a reference solution.
template <Real T>
double tolerance_floor() {
  return 32 * static_cast<double>(epsilon<T>());
}

/// An estimate still stands for a mean whose change is this many times larger.
inline constexpr int mean_allowance = 3;

template <Real T>
struct Attempt {
  Solution<T> u;
  int degree;
  Vector<T> values;  ///< At the check points, and then at the probes.
  T magnitude;
  T change = 0;  ///< The estimated error of the discretisation.
  T mean_change = 0;
  LayerErrors<T> layers;  ///< `change` includes its part.
  std::optional<double> filter_floor = {};
  std::optional<TimeRule> times = {};

  T mean_error() const { return mean_change + layers.in_mean; }
};

/// The first attempt that meets the tolerance, or the last that can gain anything. `features` are
/// the problem's landmarks.
template <Real T>
Attempt<T> refine_degree(const Problem<T>& problem, const PoissonOptions<T>& options,
                         const Matrix<T>& features, const RightSide<T>& side);

}  // namespace hypercheb::separated
