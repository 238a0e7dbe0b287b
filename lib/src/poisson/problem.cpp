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
                     "; they must have the same sign, or the problem may have no solution. "
                     "The derivative is along the outward normal");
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
  return reaction == 0 && std::all_of(faces.begin(), faces.end(), [](const auto& ends) {
           return ends[0].alpha == 0 && ends[1].alpha == 0;
         });
}

template <Real T>
void validate(const Problem<T>& problem) {
  require_dim(problem.dim());
  if (std::ssize(problem.faces) != problem.dim()) {
    throw InputError("a problem needs a pair of boundary conditions for each axis of its box");
  }
  if (!(problem.reaction >= 0 && isfinite(problem.reaction))) {
    throw InputError(fmt::format("the reaction must be finite and not negative, but is {}",
                                 to_text(problem.reaction)));
  }
  for (int axis = 0; axis < problem.dim(); ++axis) {
    for (const int side : {0, 1}) validate(problem.faces[axis][side], face_name(axis, side));
  }
}

#define INSTANTIATE(T)        \
  template struct Problem<T>; \
  template void validate(const Problem<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
