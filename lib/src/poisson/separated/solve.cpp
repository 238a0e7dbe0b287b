// Chooses the accuracy of the data, and judges the result.
#include <fmt/format.h>

#include <algorithm>

#include "approximation/validation.hpp"
#include "core/instantiate.hpp"
#include "core/require.hpp"
#include "poisson/probes.hpp"
#include "poisson/separated/refinement.hpp"

namespace hypercheb {
namespace separated {
namespace {

template <Real T>
PoissonResult<T> conclude(const Problem<T>& problem, const RightSide<T>& side,
                          const Attempt<T>& best, const T& tolerance) {
  const T estimate = best.change + side.data_effect;
  PoissonResult<T> result{best.u,
                          estimate,
                          best.magnitude,
                          estimate <= tolerance * best.magnitude,
                          boundary_residual(problem, best.u),
                          side.samples,
                          {}};
  if (const auto jump =
          find_jump<T>(problem, std::max<T>(tolerance, 1000 * epsilon<T>()) * best.magnitude)) {
    result.warnings.push_back(*jump);
  }
  if (result.converged) return result;
  std::string cause = fmt::format(
      "the solution has not settled at degree {}; it has a singularity or a thin layer, or the "
      "tolerance is too near rounding",
      best.degree);
  if (side.data_effect >= best.change) {
    cause = side.warnings.empty()
                ? "the data is unbounded, or the problem magnifies its rounding errors"
                : side.warnings[0];
  }
  result.warnings.push_back(
      fmt::format("the tolerance {:.1e} was not reached: the error may be {:.1e}, where |u| is up "
                  "to {:.1e}, because {}",
                  static_cast<double>(tolerance), static_cast<double>(estimate),
                  static_cast<double>(best.magnitude), cause));
  return result;
}

}  // namespace
}  // namespace separated

template <Real T>
PoissonResult<T> solve(const Problem<T>& problem, const PoissonOptions<T>& options) {
  using namespace separated;
  validate(problem);
  require_tolerance<T>(options.tolerance);
  const double floor = tolerance_floor<T>();
  DataLimits limits{std::max(options.tolerance / 8, floor),
                    options.max_samples.value_or(usual_budget<T>(problem.dim(), 4'000'000)),
                    2 * highest_degree<T>};
  for (Index earlier_samples = 0;;) {
    RightSide<T> side = right_side(problem, limits);
    const Attempt<T> best = refine_degree(problem, side, options);
    // How accurate the data must be is known only now that the size of u is.
    const T target = T(options.tolerance) * best.magnitude;
    const bool tighter_helps = best.change + side.data_effect > target && side.warnings.empty() &&
                               side.data_effect > target / 2 &&
                               side.fit_effect > target / T(4 * problem.dim() + 2) &&
                               limits.tolerance > floor;
    limits.max_samples -= side.samples;
    const bool affordable = limits.max_samples > side.samples;
    earlier_samples = side.samples += earlier_samples;
    if (!tighter_helps || !affordable) return conclude(problem, side, best, T(options.tolerance));
    limits.tolerance =
        std::max(floor, limits.tolerance * static_cast<double>(target / side.data_effect) / 8);
  }
}

#define INSTANTIATE(T) template PoissonResult<T> solve(const Problem<T>&, const PoissonOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
