#include "study/runner.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <fstream>
#include <set>

#include "artifact/artifact.hpp"
#include "base/text.hpp"
#include "cli/words.hpp"
#include "files/binary_input.hpp"
#include "files/output_file.hpp"
#include "hypercheb/core/error.hpp"
#include "output/spelling.hpp"
#include "output/terminal.hpp"
#include "process/process.hpp"
#include "study/edited_files.hpp"
#include "study/ninja_file.hpp"
#include "study/step_environment.hpp"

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

/// Ninja hands each command to `sh -c` as one argument, which Linux limits to 128 kB. So the
/// arguments of a long one go into a file.
Step shortened(Step step, const fs::path& folder) {
  constexpr std::size_t longest = 16'000;  // Quoting can make it four times as long.
  const auto first = step.arguments.begin() + (step.program == "hypercheb" ? 1 : 0);
  const std::string lines = fmt::format("{}\n", fmt::join(first, step.arguments.end(), "\n"));
  if (lines.size() <= longest) return step;
  const std::string file = fmt::format("{}/arguments-{}", ninja_folder, hash_of(lines));
  write_file(folder / file, lines);
  step.arguments.erase(first, step.arguments.end());
  step.arguments.push_back(flag_of(arguments_file.name) + "=" + file);
  return step;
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
  for (const char* part : {".", "artifacts", "figures", "tables", ninja_folder}) {
    remove_abandoned_files(folder_ / part);
  }
}

Workspace::~Workspace() { close(lock_); }

Exit Workspace::run_ninja(int jobs) const {
  const std::optional<fs::path> ninja = find_on_path("ninja");
  if (!ninja) {
    throw InputError("studies are run by Ninja, which is not on the PATH; install ninja-build");
  }
  share_processors(jobs);
  setenv("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1", /*replace=*/0);  // Fewer page faults.
  fs::remove(folder_ / failure_file);
  // Not ninja -C, which announces itself even in a pipe. Without -P, cd folds ".." as text.
  std::vector<std::string> words{
      "/bin/sh",      "-c", R"(cd -P "$0" && exec "$@")", fs::absolute(folder_), *ninja, "-f",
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

void Workspace::write_manifest(std::vector<Step> steps) const {
  for (Step& step : steps) step = shortened(std::move(step), folder_);
  const std::string manifest = ninja_file(steps);
  if (!fs::exists(folder_ / ninja_manifest) || read_bytes(folder_ / ninja_manifest) != manifest) {
    write_file(folder_ / ninja_manifest, manifest);
  }
}

void Workspace::forget_overtaken(const std::vector<Step>& steps) const {
  std::set<fs::path> changed;
  for (const Step& step : steps) {
    for (const Source& source : step.sources) {
      if (fs::exists(source.path) && hash_of_file(source.path) == source.hash) continue;
      changed.insert(source.path);
      fs::remove(folder_ / (&step == &steps.back() ? ninja_manifest : step.outputs[0]));
    }
  }
  for (const fs::path& path : changed) {
    warn(fmt::format("{} was changed while the study ran; run it again", path.string()));
  }
}

Workspace::Outcome Workspace::run(const std::vector<Step>& steps, const RunOptions& options) const {
  write_manifest(steps);
  if (options.fresh) fs::remove(folder_ / ninja_folder / ".ninja_log");
  set_edited_files_aside(folder_, steps.back().outputs);

  const std::vector<fs::file_time_type> before = output_times(folder_, steps);
  Outcome outcome{run_ninja(options.jobs), 0};
  if (outcome.code == Exit::bad_file && remove_damaged(steps)) {
    outcome.code = run_ninja(options.jobs);
  }
  record_files(folder_, steps.back().outputs);
  const std::vector<fs::file_time_type> after = output_times(folder_, steps);
  for (std::size_t k = 0; k < steps.size(); ++k) {
    outcome.recomputed += before[k] != after[k] ? 1 : 0;
  }
  forget_overtaken(steps);
  return outcome;
}

}  // namespace hypercheb::pipeline
