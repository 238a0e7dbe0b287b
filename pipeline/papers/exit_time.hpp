#pragma once

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// The solution of −Δu = 1 on [−1, 1]^dim with u = 0 on the boundary, at an interior point. It
/// comes from series, and so is independent of both solvers.
double cube_exit_time(const Vector<double>& x);

}  // namespace hypercheb
