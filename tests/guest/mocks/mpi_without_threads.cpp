// Makes MPI provide only MPI_THREAD_SINGLE, and reports the threads that OpenMP has at its end.
#include <dlfcn.h>

#include <cstdio>

namespace {

template <class Function>
Function* next(const char* name) {
  return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): the names are MPI's.
extern "C" int MPI_Init_thread(int* count, char*** arguments, int /*required*/, int* provided) {
  constexpr int thread_single = 0;
  return next<decltype(MPI_Init_thread)>(__func__)(count, arguments, thread_single, provided);
}

extern "C" int MPI_Finalize() {
  std::fprintf(stderr, "threads at the end: %d\n", next<int()>("omp_get_max_threads")());
  return next<decltype(MPI_Finalize)>(__func__)();
}
// NOLINTEND(readability-identifier-naming)
