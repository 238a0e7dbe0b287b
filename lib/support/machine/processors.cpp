#include "machine/processors.hpp"

#include <cblas.h>
#include <omp.h>
#include <pthread.h>
#include <sys/stat.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <vector>

#include "machine/control_group.hpp"
#include "machine/openblas.hpp"

namespace hypercheb {
namespace {

thread_local bool forks_among_threads = false;
bool lost_its_threads = false;

bool has_other_threads() {
  struct stat tasks {};  // A folder has two links, and one more for each folder in it.
  return stat("/proc/self/task", &tasks) != 0 || tasks.st_nlink != 3;
}

void stay_on_one_thread() {
  if (!forks_among_threads) return;
  lost_its_threads = true;
  omp_set_num_threads(1);  // For the regions of Eigen.
  // Under Clang, OpenBLAS may have another OpenMP runtime than ours.
  if (openblas_get_parallel() == OPENBLAS_OPENMP) openblas_set_num_threads(1);
}

/// A forked child has none of libgomp's idle threads, and would wait for them for ever. Ending them
/// before the fork would let it start its own, but lose the host's threadprivate data.
[[gnu::constructor]] void watch_forks() {
  // LLVM's runtime holds its locks across a fork, until a handler that its first call registers.
  // Handlers run in that order, so this call keeps ours from waiting for those locks.
  omp_get_dynamic();
  pthread_atfork([] { forks_among_threads = has_other_threads(); }, nullptr, stay_on_one_thread);
}

}  // namespace

cpu_set_t allowed_processors() {
  cpu_set_t allowed{};
  if (omp_get_num_places() == 0) sched_getaffinity(0, sizeof allowed, &allowed);
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> processors(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, processors.data());
    for (const int processor : processors) CPU_SET(processor, &allowed);
  }
  return allowed;
}

int usable_processors() {
  const cpu_set_t allowed = allowed_processors();
  // The set is empty on a machine with more processors than it can hold.
  const int count = CPU_COUNT(&allowed) > 0 ? CPU_COUNT(&allowed) : omp_get_num_procs();
  return static_cast<int>(std::min<double>(count, std::ceil(control_group_processors())));
}

int thread_count() {
  if (lost_its_threads) return 1;
  static const int by_default = std::getenv("OMP_NUM_THREADS") == nullptr ? omp_get_num_procs() : 0;
  static const int usable = usable_processors();
  const int wanted = omp_get_max_threads() == by_default ? usable : omp_get_max_threads();
  return std::max(std::min(wanted, reserve_blas_threads()), 1);
}

}  // namespace hypercheb
