#include "process/start_up.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <omp.h>
#include <sys/auxv.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <string>
#include <string_view>
#include <vector>

#include "artifact/hdf5_exit.hpp"
#include "machine/address_space.hpp"
#include "machine/openblas.hpp"
#include "machine/processors.hpp"
#include "process/exit.hpp"

namespace hypercheb::pipeline {
namespace {

/// Marks an OMP_NUM_THREADS that is not the user's, but only for loading OpenBLAS.
constexpr const char* loading_mark = "HYPERCHEB_LOADING";

/// The count in an entry of the environment that OpenBLAS takes its threads from, or else 0.
long threads_in(std::string_view entry) {
  long count = 0;
  for (const std::string_view start :
       {"OMP_NUM_THREADS=", "OPENBLAS_NUM_THREADS=", "GOTO_NUM_THREADS="}) {
    if (entry.starts_with(start)) count = std::strtol(entry.data() + start.size(), nullptr, 10);
  }
  return count;
}

[[noreturn]] void refuse_limit() {
  constexpr std::string_view message =
      "hypercheb: error: the limit on address space leaves no room to load OpenBLAS; raise "
      "`ulimit -v` and `ulimit -d` to 450000 or more\n";
  [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, message.data(), message.size());
  _exit(static_cast<int>(Exit::bad_input));
}

/// Starts the program anew, unless its environment already asks for at most `threads`.
void restart_with_at_most(long threads, char** arguments, char** environment) {
  std::vector<char*> entries;
  bool too_many = false, is_capped = false;
  for (char** entry = environment; *entry != nullptr; ++entry) {
    const long count = threads_in(*entry);
    const bool of_openmp = std::string_view(*entry).starts_with("OMP_NUM_THREADS=");
    too_many = too_many || count > threads;
    if (count > threads || (of_openmp && count < 1)) continue;
    is_capped = is_capped || of_openmp;
    entries.push_back(*entry);
  }
  if (is_capped && !too_many) return;
  std::string cap = fmt::format("OMP_NUM_THREADS={}", threads);
  std::string mark = fmt::format("{}=1", loading_mark);
  if (!is_capped) entries.insert(entries.end(), {cap.data(), mark.data()});
  entries.push_back(nullptr);
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the kernel hands the path over as a number.
  execve(reinterpret_cast<const char*>(getauxval(AT_EXECFN)), arguments, entries.data());
}

/// As it is loaded, OpenBLAS maps a buffer for each processor, and hangs if one does not fit. Only
/// the environment can stop that, and the C library would undo a setenv() made this early.
void fit_openblas_to_the_limit(int /*count*/, char** arguments, char** environment) {
  const double room = address_space_left() / blas_buffer_bytes;
  if (room < 1.05) refuse_limit();
  // A thread needs two buffers, and half the room is left for the data.
  const double threads = std::max(std::floor(room / 4), 1.0);
  if (std::isinf(threads) || threads >= static_cast<double>(sysconf(_SC_NPROCESSORS_CONF))) return;
  restart_with_at_most(static_cast<long>(threads), arguments, environment);
}

/// What is in this section runs before any library's constructor.
[[gnu::used, gnu::section(".preinit_array")]] const auto before_libraries =
    &fit_openblas_to_the_limit;

/// A result's file would otherwise get the number of a closed stream, and with it the messages.
/// Opened the wrong way round, each still fails when it is used.
void occupy_closed_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
  }
}

}  // namespace

void start_up() {
  occupy_closed_streams();
  hdf5::skip_clean_up_at_exit();
  if (std::getenv(loading_mark) != nullptr) {
    unsetenv(loading_mark);
    unsetenv("OMP_NUM_THREADS");
    omp_set_num_threads(std::min(omp_get_max_threads(), usable_processors()));
  }
  omp_set_num_threads(thread_count());
}

}  // namespace hypercheb::pipeline
