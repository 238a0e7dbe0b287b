#include "study/step_environment.hpp"

#include <algorithm>
#include <cstdlib>
#include <string>

#include "machine/processors.hpp"
#include "study/ninja_file.hpp"

namespace hypercheb::pipeline {
namespace {

/// Binding has tied this thread, and so any child, to the first place. And each step would bind its
/// own threads from that same place on.
void undo_binding(int jobs) {
  const cpu_set_t allowed = allowed_processors();
  sched_setaffinity(0, sizeof allowed, &allowed);
  if (jobs == 1) return;
  for (const char* name : {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"}) {
    unsetenv(name);
  }
}

}  // namespace

void prepare_environment(int jobs, const std::string& launcher) {
  setenv(launcher_variable, launcher.c_str(), /*replace=*/1);
  setenv("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1", /*replace=*/0);  // Fewer page faults.
  undo_binding(jobs);
  const std::string threads =
      std::to_string(launcher.empty() ? std::max(1, usable_processors() / jobs) : 1);
  setenv("OMP_NUM_THREADS", threads.c_str(), /*replace=*/0);
  setenv("OPENBLAS_NUM_THREADS", std::getenv("OMP_NUM_THREADS"), /*replace=*/0);
}

}  // namespace hypercheb::pipeline
