// Checks of the arguments that only meshes have.
#pragma once

#include <string_view>

#include "hypercheb/core/real.hpp"

namespace hypercheb::graded {

/// Throws unless there are points, and they are finite, not negative and strictly ascending.
void require_ascending(std::string_view what, const Vector<double>& points);

/// Throws unless 2 ≤ dim ≤ max_dim.
void require_prismatic_dim(int dim);

}  // namespace hypercheb::graded
