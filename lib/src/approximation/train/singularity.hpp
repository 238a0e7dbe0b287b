// What f does at a break, from a few samples beside it.
#pragma once

#include <optional>

#include "axis/space.hpp"
#include "hypercheb/core/box.hpp"

namespace hypercheb::train {

template <Real T>
class Pool;

/// A plane towards which |f| grows without bound.
template <Real T>
struct Pole {
  Breakpoint<T> plane;
  T height;  ///< The largest |f| seen beside it.
  T hidden;  ///< The share of the mean of |f| that is too near to be seen; infinite if unknown.
};

/// Nothing is known of a singular function within this distance of the plane.
template <Real T>
T singular_margin(const Box<T>& box, const Breakpoint<T>& plane) {
  return 64 * axis::spacing<T>(plane.x, 2 * box.half_width(plane.axis));
}

/// Whether the panels shrink to rounding beside a break, as they do not at a kink or a jump.
template <Real T>
bool is_singular(const Box<T>& box, const axis::Nodes<T>& panels, const Breakpoint<T>& plane);

/// The pool must have its first uniform points.
template <Real T>
std::optional<Pole<T>> pole_at(Pool<T>& pool, const Breakpoint<T>& plane);

}  // namespace hypercheb::train
