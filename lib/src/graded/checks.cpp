#include "graded/checks.hpp"

#include <fmt/format.h>

#include "base/require.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::graded {

void require_ascending(std::string_view what, const Vector<double>& points) {
  if (points.size() == 0) throw InputError(fmt::format("{} are missing", what));
  for (Index i = 0; i < points.size(); ++i) {
    if (isfinite(points[i]) && (i == 0 ? points[i] >= 0 : points[i] > points[i - 1])) continue;
    throw InputError(fmt::format("{} must be finite, not negative and ascending; number {} is {}",
                                 what, i + 1, points[i]));
  }
}

void require_prismatic_dim(int dim) {
  if (dim == 1) {
    throw InputError(
        "the dimension must be at least 2, not 1: on a line a simplex has no prisms, and the "
        "Coulomb term 1/|x| is not integrable");
  }
  require_at_least("the dimension", dim, 2);
  require_dim(dim);
}

}  // namespace hypercheb::graded
