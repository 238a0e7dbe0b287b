#include "machine/openblas.hpp"

#include <cblas.h>
#include <omp.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <mutex>
#include <vector>

#include "base/report_progress.hpp"
#include "hypercheb/core/error.hpp"
#include "machine/address_space.hpp"
#include "machine/processors.hpp"

// OpenBLAS's allocator, which keeps a buffer mapped once it is freed. No header declares it, and a
// build may hide it.
extern "C" {
[[gnu::weak]] void* blas_memory_alloc(int);
[[gnu::weak]] void blas_memory_free(void*);
}

namespace hypercheb {
namespace {

void map_buffers(int count) {
  if (blas_memory_alloc == nullptr || blas_memory_free == nullptr) return;
  std::vector<void*> buffers(count);
  for (void*& buffer : buffers) buffer = blas_memory_alloc(0);
  for (void* buffer : buffers) blas_memory_free(buffer);
}

/// A pool of the OpenMP build that is made smaller leaves its other buffers to the callers.
int share_pool(int new_buffers) {
  const int pool = openblas_get_num_threads();
  const int threads = std::min(pool, (pool + new_buffers) / 2);
  if (threads > 0 && threads < pool) {
    const int host_threads = omp_get_max_threads();
    openblas_set_num_threads(threads);  // It sets OpenMP's number too.
    omp_set_num_threads(host_threads);
  }
  return threads;
}

int reserve() {
  const double room = address_space_left() / blas_buffer_bytes;
  if (std::isinf(room)) return INT_MAX;
  // Two thirds of the room are left for the data, if that allows a thread at all.
  const int least = room >= 1 ? 1 : 0;
  const auto new_buffers = static_cast<int>(std::clamp<double>(room / 3, least, SHRT_MAX));
  const int threads = openblas_get_parallel() == OPENBLAS_OPENMP
                          ? share_pool(new_buffers)
                          : std::min(new_buffers, omp_get_max_threads());
  map_buffers(threads);
  return threads;
}

/// The pthread build has one setting for the process, and regions of several threads may overlap.
struct {
  std::mutex mutex;
  int regions = 0;
  int host_threads = 0;
} pthread_pool;

}  // namespace

int reserve_blas_threads() {
  static const int threads = reserve();
  return threads;
}

BlasCall::BlasCall() : host_threads_(omp_get_max_threads()) {
  break_silence(0);
  if (reserve_blas_threads() == 0) {
    throw LimitError(
        "the limit on address space leaves no room for OpenBLAS's buffer of 135 MB; raise "
        "`ulimit -v` or `ulimit -d`");
  }
  if (const int threads = thread_count(); threads != host_threads_) omp_set_num_threads(threads);
}

BlasCall::~BlasCall() {
  if (omp_get_max_threads() != host_threads_) omp_set_num_threads(host_threads_);
}

SerialBlas::SerialBlas() {
  if (openblas_get_parallel() != OPENBLAS_THREAD) return;
  const std::scoped_lock lock(pthread_pool.mutex);
  if (pthread_pool.regions++ > 0) return;
  pthread_pool.host_threads = openblas_get_num_threads();
  openblas_set_num_threads(1);
}

SerialBlas::~SerialBlas() {
  if (openblas_get_parallel() != OPENBLAS_THREAD) return;
  const std::scoped_lock lock(pthread_pool.mutex);
  if (--pthread_pool.regions == 0) openblas_set_num_threads(pthread_pool.host_threads);
}

}  // namespace hypercheb
