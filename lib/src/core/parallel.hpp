#pragma once

#include <atomic>
#include <exception>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// Calls body(i) for 0 ≤ i < count, on OpenMP threads if `threaded`. An exception cannot leave a
/// parallel region, so the one with the lowest i, which one thread would have met first, is kept
/// and thrown afterwards.
template <class Body>
void parallel_for(Index count, bool threaded, const Body& body) {
  if (!threaded || count < 2) {
    for (Index i = 0; i < count; ++i) body(i);
    return;
  }
  std::exception_ptr failure;
  std::atomic<Index> failed_at = count;
#pragma omp parallel for schedule(dynamic)
  for (Index i = 0; i < count; ++i) {
    if (i > failed_at) continue;
    try {
      body(i);
    } catch (...) {
#pragma omp critical(hypercheb_parallel_for)
      if (i < failed_at) {
        failed_at = i;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

/// Calls body(first, length) for consecutive runs of at most `run` items that cover 0..count−1.
template <class Body>
void parallel_runs(Index count, Index run, bool threaded, const Body& body) {
  parallel_for((count + run - 1) / run, threaded,
               [&](Index i) { body(i * run, std::min(run, count - i * run)); });
}

}  // namespace hypercheb
