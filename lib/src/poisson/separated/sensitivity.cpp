#include "poisson/separated/sensitivity.hpp"

#include <algorithm>

#include "base/instantiate.hpp"

namespace hypercheb::separated {
namespace {

template <Real T>
T source_sensitivity(const Problem<T>& problem) {
  T least = std::numeric_limits<T>::infinity(), longest = 0;
  if (problem.reaction > 0) least = 1 / problem.reaction;
  for (int axis = 0; axis < problem.dim(); ++axis) {
    least = std::min(least, axis_sensitivity(problem, axis));
    longest = std::max<T>(longest, 2 * problem.box.half_width(axis));
  }
  return problem.is_pure_neumann() ? longest * longest : least;
}

}  // namespace

template <Real T>
T axis_sensitivity(const Problem<T>& problem, int axis) {
  const auto& [lower, upper] = problem.faces[axis];
  const T length = 2 * problem.box.half_width(axis);
  const T a = abs(lower.beta / lower.alpha), b = abs(upper.beta / upper.alpha);
  return length * std::min<T>(length / 2 + std::min(a, b), length / 8 + std::max(a, b) / 2);
}

template <Real T>
T sensitivity(const Problem<T>& problem, std::optional<Face> face) {
  if (!face) return source_sensitivity(problem);
  const Condition<T>& condition = problem.faces[face->axis][face->side];
  if (condition.is_dirichlet()) return 1 / abs(condition.alpha);
  // For unit flux: a parabola that is flat at the far end, plus the response to its curvature; or
  // with a reaction, a hyperbolic cosine.
  const T length = 2 * problem.box.half_width(face->axis), c = problem.reaction;
  T for_flux = length / 2 + source_sensitivity(problem) / length;
  if (c > 0) for_flux = std::min<T>(for_flux, 1 / sqrt(c) + 1 / (c * length));
  return std::min<T>(for_flux / abs(condition.beta), 1 / abs(condition.alpha));
}

#define INSTANTIATE(T)                                 \
  template T axis_sensitivity(const Problem<T>&, int); \
  template T sensitivity(const Problem<T>&, std::optional<Face>);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
