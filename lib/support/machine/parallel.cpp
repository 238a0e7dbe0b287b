#include "machine/parallel.hpp"

#include <omp.h>

#include <atomic>
#include <exception>

#include "base/report_progress.hpp"
#include "machine/openblas.hpp"
#include "machine/processors.hpp"

namespace hypercheb {

void run_on_threads(Index count, const std::function<void(Index)>& body) {
  const int threads = thread_count();
  const SerialBlas serial_blas;
  std::exception_ptr failure;
  std::atomic<Index> failed_at = count;
#pragma omp parallel for schedule(dynamic) num_threads(threads)
  for (Index i = 0; i < count; ++i) {
    if (i > failed_at) continue;
    const MutedProgress unless_the_caller(omp_get_thread_num() != 0);
    try {
      break_silence(fraction(i, count));
      body(i);
    } catch (...) {
#pragma omp critical(hypercheb_run_on_threads)
      if (i < failed_at) {
        failed_at = i;
        failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace hypercheb
