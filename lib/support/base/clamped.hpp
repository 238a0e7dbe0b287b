#pragma once

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// Each of the points (count × dim), moved to the nearest place between the two corners.
template <Real T>
Matrix<T> clamped(Matrix<T> points, const Vector<T>& lower, const Vector<T>& upper) {
  for (auto point : points.rowwise()) {
    point = point.cwiseMax(lower.transpose()).cwiseMin(upper.transpose());
  }
  return points;
}

}  // namespace hypercheb
