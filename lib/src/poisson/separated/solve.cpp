// Chooses the accuracy of the data.
#include <algorithm>

#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "poisson/landmarks.hpp"
#include "poisson/separated/assembly.hpp"
#include "poisson/separated/heat_integral.hpp"
#include "poisson/separated/verdict.hpp"

namespace hypercheb {
namespace separated {

constexpr Index most_usual_samples = 4'000'000;

template <Real T>
Solved<T> solve_to_tolerance(const Problem<T>& problem, const PoissonOptions<T>& options) {
  validate(problem);
  require_tolerance<T>(options.tolerance);
  require_at_least("the budget of samples", options.max_samples.value_or(1), 1);
  const double floor = tolerance_floor<T>();
  DataLimits limits{
      std::max(options.tolerance / 8, floor),
      options.max_samples.value_or(usual_budget<T>(problem.dim(), most_usual_samples)),
      2 * highest_degree<T>};
  const Matrix<T> features = landmarks(problem);
  for (Index earlier_samples = 0;;) {
    RightSide<T> side = right_side(problem, features, limits);
    const Attempt<T> best = refine_degree(problem, options, features, side);
    // How accurate the data must be is known only now that the size of u is.
    const T target = T(options.tolerance) * best.magnitude;
    const bool tighter_helps = best.change + side.data_effect > target && side.warnings.empty() &&
                               side.data_effect > target / 2 &&
                               side.fit_effect > target / T(4 * problem.dim() + 2) &&
                               limits.tolerance > floor;
    limits.max_samples -= side.samples;
    const bool affordable = limits.max_samples > side.samples;
    earlier_samples = side.samples += earlier_samples;
    if (!tighter_helps || !affordable) {
      return {conclude(problem, options, features, side, best),
              {best.degree, best.filter_floor, best.times, limits.tolerance, side.fits}};
    }
    limits.tolerance =
        std::max(floor, limits.tolerance * static_cast<double>(target / side.data_effect) / 8);
  }
}

template <Real T>
Solution<T> solve_as(const Problem<T>& problem, const Discretisation& discretisation) {
  const auto& [degree, filter_floor, times, data_tolerance, fits] = discretisation;
  const DataLimits limits{data_tolerance, usual_budget<T>(problem.dim(), most_usual_samples),
                          degree, fits};
  ModalSystem<T> system =
      modal_system(problem, right_side(problem, landmarks(problem), limits), degree);
  if (filter_floor) filter_high_degrees(system, T(*filter_floor));
  if (!times) return Solution<T>(tensor_solution(system));
  return Solution<T>(HeatIntegral<T>(std::move(system), T(times->step), T(times->node)));
}

}  // namespace separated

template <Real T>
PoissonResult<T> solve(const Problem<T>& problem, const PoissonOptions<T>& options) {
  return separated::solve_to_tolerance(problem, options).result;
}

#define INSTANTIATE(T)                                                                   \
  template separated::Solved<T> separated::solve_to_tolerance(const Problem<T>&,         \
                                                              const PoissonOptions<T>&); \
  template Solution<T> separated::solve_as(const Problem<T>&, const Discretisation&);    \
  template PoissonResult<T> solve(const Problem<T>&, const PoissonOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
