#pragma once

#include <optional>

#include "approximation/train/pool.hpp"

namespace hypercheb::train {

/// Whether f is unbounded towards a break, from a few samples beside it. The pool must have its
/// first uniform points.
template <Real T>
std::optional<Pole<T>> pole_at(Pool<T>& pool, const Breakpoint<T>& plane);

}  // namespace hypercheb::train
