#include "study/runner.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <omp.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <fstream>

#include "cli/process.hpp"
#include "cli/terminal.hpp"
#include "core/text.hpp"
#include "hypercheb/core/error.hpp"
#include "io/artifact.hpp"
#include "io/output_file.hpp"
#include "io/text_file.hpp"
#include "study/ninja_file.hpp"

namespace hypercheb::pipeline {
namespace {

namespace fs = std::filesystem;

std::vector<fs::file_time_type> output_times(const fs::path& folder,
                                             const std::vector<Step>& steps) {
  std::vector<fs::file_time_type> times;
  times.reserve(steps.size());
  std::error_code missing;
  for (const Step& step : steps) {
    times.push_back(fs::last_write_time(folder / step.outputs[0], missing));
  }
  return times;
}

/// Those that a killed run left behind.
void remove_partial_files(const fs::path& folder) {
  for (const char* part : {".", "artifacts", "figures", "tables", ninja_folder}) {
    std::error_code missing;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder / part, missing)) {
      if (entry.path().string().ends_with(pending_suffix)) fs::remove(entry.path());
    }
  }
}

/// In a pipe there is no progress line, and Ninja is heard only if it fails.
int run_quietly(std::vector<std::string> words) {
  words.emplace_back("--quiet");
  const Filtered ninja = run_filter(words, "");
  if (ninja.exit_code != 0) tell(trim(ninja.output + ninja.errors));
  return ninja.exit_code;
}

}  // namespace

Workspace::Workspace(fs::path folder) : folder_(std::move(folder)) {
  make_folder(folder_ / ninja_folder);
  make_folder(folder_ / "artifacts");
  // The steps inherit the lock, so it outlives this process if they do.
  lock_ = open((folder_ / ninja_folder / "lock").c_str(), O_RDWR | O_CREAT, 0666);
  if (lock_ < 0) {
    throw FileError(fmt::format("cannot write in {}: {}; choose another folder", folder_.string(),
                                std::strerror(errno)));
  }
  if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    tell(fmt::format("waiting for another run in {} to end", folder_.string()));
    flock(lock_, LOCK_EX);
  }
  remove_partial_files(folder_);
}

Workspace::~Workspace() { close(lock_); }

Exit Workspace::run_ninja(int jobs) const {
  const std::optional<fs::path> ninja = find_on_path("ninja");
  if (!ninja) {
    throw InputError("studies are run by Ninja, which is not on the PATH; install ninja-build");
  }
  const std::string threads = std::to_string(std::max(1, core_count() / jobs));
  setenv("OMP_NUM_THREADS", threads.c_str(), /*replace=*/0);
  setenv("OPENBLAS_NUM_THREADS", std::getenv("OMP_NUM_THREADS"), /*replace=*/0);
  setenv("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1", /*replace=*/0);  // Fewer page faults.
  fs::remove(folder_ / failure_file);
  // Not ninja -C, which announces itself even in a pipe.
  std::vector<std::string> words{
      "/bin/sh",      "-c", R"(cd "$0" && exec "$@")", fs::absolute(folder_), *ninja, "-f",
      ninja_manifest, "-j", std::to_string(jobs)};
  if ((errors_go_to_a_terminal() ? run_program(words) : run_quietly(words)) == 0) return Exit::done;
  int code = 0;
  std::ifstream(folder_ / failure_file) >> code;
  return code == 1 || code == 2 ? static_cast<Exit>(code) : Exit::bad_file;
}

bool Workspace::remove_damaged(const std::vector<Step>& steps) const {
  bool found = false;
  for (const Step& step : steps) {
    const fs::path path = folder_ / step.outputs[0];
    if (path.extension() != ".h5" || !fs::exists(path)) continue;
    try {
      Artifact::read(path);
    } catch (const FileError&) {
      tell(fmt::format("{} is damaged, and will be rebuilt", path.string()));
      found = fs::remove(path);
    }
  }
  return found;
}

Workspace::Outcome Workspace::run(const std::vector<Step>& steps, const RunOptions& options) const {
  const std::string manifest = ninja_file(steps);
  if (!fs::exists(folder_ / ninja_manifest) || read_text(folder_ / ninja_manifest) != manifest) {
    write_file(folder_ / ninja_manifest, manifest);
  }
  if (options.fresh) fs::remove(folder_ / ninja_folder / ".ninja_log");

  const std::vector<fs::file_time_type> before = output_times(folder_, steps);
  Outcome outcome{run_ninja(options.jobs), 0};
  if (outcome.code == Exit::bad_file && remove_damaged(steps)) {
    outcome.code = run_ninja(options.jobs);
  }
  const std::vector<fs::file_time_type> after = output_times(folder_, steps);
  for (std::size_t k = 0; k < steps.size(); ++k) {
    outcome.recomputed += before[k] != after[k] ? 1 : 0;
  }
  return outcome;
}

int core_count() { return omp_get_num_procs(); }

}  // namespace hypercheb::pipeline
