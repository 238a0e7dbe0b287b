#pragma once

#include <optional>
#include <vector>

#include "hypercheb/indices/index_set.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb {

/// Points that are, in some order and up to rounding, those of an interpolation rule.
struct GridMatch {
  IndexSet indices;
  PointKind kind;
  std::vector<Index> rows;  ///< The row of each member's point.
};

/// For points (count × dim) of [−1, 1]^dim.
std::optional<GridMatch> match_grid(const Matrix<double>& points);

}  // namespace hypercheb
