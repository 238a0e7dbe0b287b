// How near the edges the meshes go, and the estimates hold.
#pragma once

#include "poisson/separated/attempt.hpp"
#include "poisson/separated/hp/layout.hpp"

namespace hypercheb::separated {

/// Distances from the edges, in the layout's units. They are 0 for meshes with no grading.
template <Real T>
struct Margins {
  T depth = 0;                      ///< The width of the smallest elements of the first level.
  T most = 0;                       ///< The estimate must hold beyond this.
  bool has_singular_edges = false;  ///< Known from the data. A test point may miss them.

  /// The estimate claims nothing nearer, unless it claims the edges too.
  T least() const { return 10 * depth; }
};

template <Real T>
Margins<T> margins_of(const Task<T>& task, const Layout<T>& layout);

/// The largest part by which rounding its breakpoints changes the width of a slab.
template <Real T>
T slab_rounding(const Layout<T>& layout);

/// A warning, if the rounding of a breakpoint may cost more than the tolerance.
template <Real T>
std::vector<std::string> placing_doubts(const Layout<T>& layout, const T& tolerance);

}  // namespace hypercheb::separated
