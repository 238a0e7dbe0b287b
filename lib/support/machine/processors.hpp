// How much of the machine this process may keep busy.
#pragma once

#include <sched.h>

namespace hypercheb {

/// Those of the whole process. Under OMP_PROC_BIND the calling thread's own affinity is only the
/// first of them.
cpu_set_t allowed_processors();

/// Their number, or the control group's quota, rounded up, if that is less.
int usable_processors();

/// For a parallel region that starts now: OpenMP's number, unless that is only its default of one a
/// processor and the quota is less, or the address space is too small for so many. It is 1 in
/// the forked child of a process that had threads.
int thread_count();

}  // namespace hypercheb
