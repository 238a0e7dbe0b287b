#include "hypercheb/poisson/problem.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"

namespace hypercheb {
namespace {

template <Real T>
void validate(const Condition<T>& condition, const std::string& face) {
  const T &alpha = condition.alpha, &beta = condition.beta;
  const std::string pair =
      fmt::format("face {} has alpha = {} and beta = {}", face, to_text(alpha), to_text(beta));
  if (!isfinite(alpha) || !isfinite(beta) || (alpha == 0 && beta == 0)) {
    throw InputError(pair + ", which is no condition; both must be finite, and one not zero");
  }
  if ((alpha < 0 && beta > 0) || (alpha > 0 && beta < 0)) {
    throw InputError(pair +
                     "; they must have the same sign, or the problem may have no solution. The "
                     "derivative is along the outward normal");
  }
}

template <Real T>
void validate(const std::vector<Datum<T>>& coefficients, std::string_view name, int dim) {
  if (!coefficients.empty() && std::ssize(coefficients) != dim) {
    throw InputError(fmt::format("the {} has {} entries in dimension {}; give one for each axis",
                                 name, coefficients.size(), dim));
  }
  if (std::ranges::any_of(coefficients, &Datum<T>::has_time)) {
    throw InputError(fmt::format("the {} cannot depend on the time", name));
  }
}

}  // namespace

std::string face_name(int axis, int side) {
  require_axis(axis, max_dim);
  require_between("a side", side, 0, 1);
  return fmt::format("x{}_{}", axis + 1, side == 0 ? "min" : "max");
}

template <Real T>
bool Problem<T>::is_pure_neumann() const {
  for (int axis = 0; axis < std::ssize(faces); ++axis) {
    if (!is_periodic(axis) && (faces[axis][0].alpha != 0 || faces[axis][1].alpha != 0))
      return false;
  }
  return reaction == 0 && varying_reaction.constant() == T(0);
}

template <Real T>
bool Problem<T>::is_periodic(int axis) const {
  return std::ranges::find(periodic, axis) != periodic.end();
}

template <Real T>
std::vector<Datum<T>> for_each_axis(std::string_view formula, int dim) {
  require_dim(dim);
  std::vector<Datum<T>> result;
  result.reserve(dim);
  for (int axis = 0; axis < dim; ++axis) result.emplace_back(Formula(formula, dim, {.axis = axis}));
  return result;
}

template <Real T>
void validate(const Problem<T>& problem) {
  require_dim(problem.dim());
  if (std::ssize(problem.faces) != problem.dim()) {
    throw InputError("a problem needs a pair of boundary conditions for each axis of its box");
  }
  if (!isfinite(problem.reaction)) {
    throw InputError(
        fmt::format("the reaction must be finite, but is {}", to_text(problem.reaction)));
  }
  validate(problem.diffusion, "diffusion", problem.dim());
  validate(problem.drift, "drift", problem.dim());
  validate(std::vector{problem.varying_reaction}, "reaction", 1);
  for (const int axis : problem.periodic) require_axis(axis, problem.dim());
  for (const Breakpoint<T>& breakpoint : problem.breakpoints) validate(breakpoint, problem.box);
  for (int axis = 0; axis < problem.dim(); ++axis) {
    for (const int side : {0, 1}) validate(problem.faces[axis][side], face_name(axis, side));
  }
}

#define INSTANTIATE(T)                                                 \
  template struct Problem<T>;                                          \
  template std::vector<Datum<T>> for_each_axis(std::string_view, int); \
  template void validate(const Problem<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
