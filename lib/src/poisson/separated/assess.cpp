// The error of another method's solution, measured against the separated solver's.
#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stacked.hpp"
#include "hypercheb/core/error.hpp"
#include "poisson/boundary_misfit.hpp"
#include "poisson/landmarks.hpp"
#include "poisson/separated/verdict.hpp"

namespace hypercheb {
namespace {

template <Real T>
PoissonResult<T> judge(const Problem<T>& problem, const Matrix<T>& features,
                       const Solution<T>& candidate, const PoissonResult<T>& reference,
                       const T& distance, double tolerance) {
  const T estimate = distance + reference.error_estimate;
  PoissonResult<T> result{.u = candidate,
                          .error_estimate = estimate,
                          .magnitude = reference.magnitude,
                          .converged = estimate <= T(tolerance) * reference.magnitude,
                          .boundary_residual = boundary_residual<T>(problem, candidate, features),
                          .samples = reference.samples};
  append_all(result.warnings,
             separated::jump_doubts<T>(problem, sqrt(epsilon<T>()) * reference.magnitude));
  if (!result.converged) {
    result.warnings.push_back(
        fmt::format("this solution is off by up to {:.1e}, where |u| is up to {:.1e}; raise the "
                    "level, or use the separated solver",
                    static_cast<double>(estimate), static_cast<double>(reference.magnitude)));
  }
  return result;
}

}  // namespace

template <Real T>
PoissonResult<T> assess(const Problem<T>& problem, Expansion<T> u,
                        const PoissonOptions<T>& options) {
  const Inputs<T> inputs(problem);
  if (u.box() != problem.box) {
    throw InputError(fmt::format("the solution is on {}, but the problem on {}; they must agree",
                                 u.box().text(), problem.box.text()));
  }
  const Solution<T> candidate(std::move(u));
  const Matrix<T> features = landmarks(inputs);
  const Matrix<T> points =
      stacked(probes(problem.box, options.check_points), into_covered_part(problem.box, features));
  const Vector<T> values = candidate.values(points);
  // The reference need only be a few times better than the candidate.
  PoissonOptions<T> rough = options;
  rough.tolerance = 1e-3;
  rough.fluxes.clear();
  const double floor = separated::tolerance_floor<T>();
  for (Index earlier_samples = 0;;) {
    PoissonResult<T> reference = solve(problem, rough);
    earlier_samples = reference.samples += earlier_samples;
    const T distance = std::max<T>(largest<T>(values - reference.u.values(points)),
                                   abs(candidate.mean() - reference.u.mean()));
    const bool is_sharp = reference.error_estimate <= distance / 4;
    if (is_sharp || !reference.converged || rough.tolerance <= floor) {
      const PoissonResult<T> judged =
          judge(problem, features, candidate, reference, distance, options.tolerance);
      return separated::result_of(separated::completed(judged.field(), inputs, options, features));
    }
    const auto needed = static_cast<double>(distance / reference.magnitude) / 8;
    rough.tolerance = std::max(std::min(rough.tolerance / 100, needed), floor);
  }
}

#define INSTANTIATE(T) \
  template PoissonResult<T> assess(const Problem<T>&, Expansion<T>, const PoissonOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
