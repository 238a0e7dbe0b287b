#include "poisson/separated/sensitivity.hpp"

#include <algorithm>

#include "base/instantiate.hpp"

namespace hypercheb::separated {
namespace {

/// The height of a parabola with −w″ = 1 that meets both ends. It is infinite between Neumann ends.
template <Real T>
T axis_response(const Problem<T>& problem, int axis) {
  if (problem.is_periodic(axis)) return std::numeric_limits<T>::infinity();
  const auto& [lower, upper] = problem.faces[axis];
  const T length = 2 * problem.box.half_width(axis);
  const T a = abs(lower.beta / lower.alpha), b = abs(upper.beta / upper.alpha);
  return length * std::min<T>(length / 2 + std::min(a, b), length / 8 + std::max(a, b) / 2);
}

}  // namespace

template <Real T>
Response<T> classical_response(const Problem<T>& problem) {
  const T c = std::max(problem.reaction, T(0));
  T least = c > 0 ? 1 / c : std::numeric_limits<T>::infinity(), longest = 0;
  for (int axis = 0; axis < problem.dim(); ++axis) {
    least = std::min(least, axis_response(problem, axis));
    longest = std::max<T>(longest, 2 * problem.box.half_width(axis));
  }
  return {isfinite(least) ? least : longest * longest, T(1), c};
}

template <Real T>
T sensitivity(const Problem<T>& problem, const Response<T>& response, const Input<T>& input,
              const T& diffusivity) {
  if (!input.face) return input.is_initial ? response.growth : response.to_source;
  const Condition<T>& condition = problem.faces[input.face->axis][input.face->side];
  if (condition.is_dirichlet()) return response.growth / abs(condition.alpha);
  // For unit flux: a parabola that is flat at the far end, plus the response to its curvature; or
  // with a reaction, a hyperbolic cosine.
  const T length = 2 * problem.box.half_width(input.face->axis),
          c = response.reaction / diffusivity;
  T for_flux = response.growth * length / 2 + response.to_source * diffusivity / length;
  if (c > 0) for_flux = std::min<T>(for_flux, 1 / sqrt(c) + 1 / (c * length));
  return std::min<T>(for_flux / abs(condition.beta), response.growth / abs(condition.alpha));
}

#define INSTANTIATE(T)                                        \
  template Response<T> classical_response(const Problem<T>&); \
  template T sensitivity(const Problem<T>&, const Response<T>&, const Input<T>&, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
