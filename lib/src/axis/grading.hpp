// Meshes of one axis. Elements shrink geometrically towards each place where a solution may be
// singular, so that its error falls exponentially with their degree and their number.
#pragma once

#include <functional>

#include "axis/space.hpp"

namespace hypercheb::axis {

/// Adds nodes on both sides of each of `planes`, which must be nodes, until the element that
/// touches it is no wider than `depth`, or rounding forbids more.
template <Real T>
void grade(Nodes<T>& nodes, const Nodes<T>& planes, const T& depth);

/// Halves each element [a, b] that is wider than `depth` for as long as is_too_wide(a, b), and then
/// each that is far wider than a neighbour. It stops at some thousands of elements.
template <Real T>
void bisect(Nodes<T>& nodes, const T& depth,
            const std::function<bool(const T&, const T&)>& is_too_wide);

/// Halves once each element on which the last coefficients of some row of `series` are above
/// `tolerance` times the row's largest. False if there was none.
template <Real T>
bool bisect_unresolved(Space<T>& space, const Matrix<T>& series, const T& depth,
                       const T& tolerance);

}  // namespace hypercheb::axis
