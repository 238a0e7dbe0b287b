#pragma once

#include <algorithm>
#include <functional>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// The library's only parallel region. An exception cannot leave one, so the one with the lowest i,
/// which one thread would have met first, is kept and thrown afterwards.
void run_on_threads(Index count, const std::function<void(Index)>& body);

/// Calls body(i) for 0 ≤ i < count, on OpenMP threads if `threaded`.
template <class Body>
void parallel_for(Index count, bool threaded, const Body& body) {
  if (threaded && count > 1) return run_on_threads(count, std::cref(body));
  for (Index i = 0; i < count; ++i) body(i);
}

/// Calls body(first, length) for consecutive runs of at most `run` items that cover 0..count−1.
template <class Body>
void parallel_runs(Index count, Index run, bool threaded, const Body& body) {
  parallel_for((count + run - 1) / run, threaded,
               [&](Index i) { body(i * run, std::min(run, count - i * run)); });
}

}  // namespace hypercheb
