// Rows of a table of samples that are at one point, or nearly so.
#pragma once

#include <vector>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// One row for each distinct point, in the order of first appearance.
template <Real T>
struct DistinctSamples {
  Matrix<T> points;
  Vector<T> means;
  T scatter = 0;  ///< The largest distance of a value from the mean at its point.
};

template <Real T>
DistinctSamples<T> average_repeats(const Matrix<T>& points, const Vector<T>& values);

/// The rows of each group of two or more.
using Groups = std::vector<std::vector<Index>>;

/// Groups the points (count × dim) that are far closer to each other than the groups are. One of
/// them predicts the others whatever the function does, so they can check a fit only together.
Groups group_near_points(const Matrix<double>& points);

/// The number of groups, with each other row counted as one.
Index count_places(const Groups& groups, Index rows);

/// Maps each column onto [−1, 1], and a constant one to 0.
template <Real T>
Matrix<T> stretched(Matrix<T> points);

}  // namespace hypercheb
