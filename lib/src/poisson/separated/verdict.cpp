#include "poisson/separated/verdict.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "field/doubts.hpp"
#include "poisson/rounding_doubts.hpp"

namespace hypercheb::separated {
namespace {

template <Real T>
std::string layer_cause(const Attempt<T>& best) {
  return fmt::format(
      "degree {} does not meet the condition on face {}; the solution has a thin layer there, or "
      "the data has a jump or a narrow peak",
      best.degree, face_name(best.layers.face.axis, best.layers.face.side));
}

template <Real T>
std::string failure_cause(const RightSide<T>& side, const Attempt<T>& best) {
  if (side.data_effect >= best.change) {
    if (T(2 * best.u.dim() + 2) * side.inherited_effect > side.data_effect) {
      return side.inherited_cause;
    }
    return side.warnings.empty()
               ? "the data is unbounded or has a narrow peak, or the problem magnifies its "
                 "rounding errors"
               : side.warnings[0];
  }
  if (2 * best.layers.at_points >= best.change) return layer_cause(best);
  if (1000 * side.omitted_effect(best.degree) >= best.change) {
    return fmt::format(
        "the solution has not settled at degree {}; the source has a jump, a kink or a narrow peak",
        best.degree);
  }
  return fmt::format(
      "the solution has not settled at degree {}; it has a singularity or a thin layer, or the "
      "tolerance is too near rounding",
      best.degree);
}

/// The mean takes in the outer 5% too. One estimate serves both unless that would hide good values.
template <Real T>
void judge_mean(const Attempt<T>& best, const T& target, PoissonResult<T>& result) {
  const T error = best.mean_error();
  result.mean_error_estimate = std::max(result.error_estimate, error);
  if (error <= target || !result.converged) {
    result.error_estimate = result.mean_error_estimate;
  } else if (error <= mean_allowance * result.error_estimate) {
    result.mean_error_estimate = result.error_estimate;
  } else {
    result.warnings.push_back(fmt::format(
        "the estimate does not hold for the mean, which may be off by {:.1e}, or for the integral, "
        "because {}",
        static_cast<double>(error),
        best.layers.in_mean > best.mean_change
            ? layer_cause(best)
            : "the solution is singular or has a thin layer at the boundary"));
  }
}

}  // namespace

template <Real T>
PoissonResult<T> conclude(const Problem<T>& problem, const PoissonOptions<T>& options,
                          const Matrix<T>& features, const RightSide<T>& side,
                          const Attempt<T>& best) {
  const T tolerance = T(options.tolerance), target = tolerance * best.magnitude;
  const T estimate = best.change + side.data_effect;
  PoissonResult<T> result{.u = best.u,
                          .error_estimate = estimate,
                          .magnitude = best.magnitude,
                          .converged = estimate <= target,
                          .boundary_residual = std::max(
                              boundary_residual(problem, best.u, features), best.layers.on_faces),
                          .samples = side.samples};
  if (const auto jump =
          find_jump<T>(problem, std::max<T>(tolerance, 1000 * epsilon<T>()) * best.magnitude)) {
    result.warnings.push_back(*jump);
  }
  judge_mean(best, target, result);
  if (result.converged) {
    const Matrix<T>& asked = options.check_points;
    append_all(result.warnings, value_doubts<T>(best.u, asked, best.values.head(asked.rows()),
                                                result.error_estimate));
  } else {
    result.warnings.push_back(fmt::format(
        "the tolerance {:.1e} was not reached: the error may be {:.1e}, where |u| is up to {:.1e}, "
        "because {}",
        options.tolerance, static_cast<double>(result.error_estimate),
        static_cast<double>(best.magnitude), failure_cause(side, best)));
  }
  append_all(result.warnings, side.doubts);
  return completed(std::move(result), problem, options, features);
}

template <Real T>
PoissonResult<T> completed(PoissonResult<T> result, const Problem<T>& problem,
                           const PoissonOptions<T>& options, const Matrix<T>& features) {
  if (result.converged) append_all(result.warnings, rounding_doubts(problem, options.tolerance));
  append_new(result.warnings, inheritance_of<T>(problem, std::nullopt).warnings);
  for (int k = 0; k < 2 * problem.dim(); ++k) {
    append_new(result.warnings, inheritance_of(problem, Face{k / 2, k % 2}).warnings);
  }
  result.u = Solution<T>(result.u.with_accuracy({.tolerance = options.tolerance,
                                                 .check_points = options.check_points,
                                                 .features = features}));
  result.u = Solution<T>(result.field());
  return result;
}

#define INSTANTIATE(T)                                                             \
  template PoissonResult<T> completed(PoissonResult<T>, const Problem<T>&,         \
                                      const PoissonOptions<T>&, const Matrix<T>&); \
  template PoissonResult<T> conclude(const Problem<T>&, const PoissonOptions<T>&,  \
                                     const Matrix<T>&, const RightSide<T>&, const Attempt<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
