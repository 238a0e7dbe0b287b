// The points at which two solutions on graded meshes are compared.
#pragma once

#include "poisson/separated/attempt.hpp"
#include "poisson/separated/hp/layout.hpp"

namespace hypercheb::separated {

/// The distance of each point (count × dim) from the nearest edge, where the planes of two axes
/// meet, in the layout's units.
template <Real T>
Vector<T> edge_distances(const Layout<T>& layout, const Matrix<T>& points);

/// Two errors may agree at one point by chance, so a check point is followed by neighbours.
inline constexpr Index rows_per_check = 3;

/// The check points with their neighbours, and then about `count` more: probes and features, most
/// of them moved into some element, towards a plane, or towards an edge. `depth` is that of the
/// meshes.
template <Real T>
Matrix<T> test_points(const Task<T>& task, const Layout<T>& layout,
                      const std::vector<Nodes<T>>& meshes, const T& depth, Index count);

}  // namespace hypercheb::separated
