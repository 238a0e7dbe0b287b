#include "study/runner.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <map>
#include <set>

#include "artifact/artifact.hpp"
#include "base/report_progress.hpp"
#include "base/text.hpp"
#include "cli/words.hpp"
#include "files/binary_input.hpp"
#include "files/output_file.hpp"
#include "hypercheb/core/error.hpp"
#include "output/spelling.hpp"
#include "output/terminal.hpp"
#include "process/process.hpp"
#include "study/cells.hpp"
#include "study/edited_files.hpp"
#include "study/failures.hpp"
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

/// A node that is lost takes its steps with it, so under a launcher each gets this many tries.
constexpr int tries_with_launcher = 3;

/// Ninja's lines of status become progress. The others are returned if it fails.
std::optional<std::string> call_ninja(const fs::path& folder, int jobs) {
  const std::optional<fs::path> ninja = find_on_path("ninja");
  if (!ninja) {
    throw InputError("studies are run by Ninja, which is not on the PATH; install ninja-build");
  }
  setenv("NINJA_STATUS", "\t%f\t%t\t", /*replace=*/1);
  std::string others;
  const auto read = [&](std::string_view line) {
    const std::vector<std::string_view> parts = split(line, '\t');
    if (parts.size() == 4 && parts[0].empty()) {
      report_progress(parts[3], to_double(parts[1]) / to_double(parts[2]));
    } else {
      others.append(line).append("\n");
    }
  };
  // Not ninja -C, which announces itself. Without -P, cd folds ".." as text.
  const int code = run_program({"/bin/sh", "-c", R"(cd -P "$0" && exec "$@")", fs::absolute(folder),
                                *ninja, "-f", ninja_manifest, "-j", std::to_string(jobs)},
                               read);
  return code == 0 ? std::nullopt : std::optional<std::string>(trim(others));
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

Workspace::Outcome Workspace::run_ninja(const std::vector<Step>& steps,
                                        const RunOptions& options) const {
  std::map<const Step*, int> tries;
  while (true) {
    forget_failures(folder_);
    const std::optional<std::string> complaint = call_ninja(folder_, options.jobs);
    if (!complaint) return {Exit::done, 0};
    const std::vector<Failure> failures = read_failures(folder_, steps);
    if (failures.empty()) return {Exit::bad_file, 0, {"Ninja failed:\n" + *complaint}};
    Outcome outcome{failures[0].code, 0};
    bool is_final = options.launcher.empty();
    for (const auto& [step, code, text] : failures) {
      outcome.failures.push_back(text);
      is_final = is_final || code == Exit::bad_input || ++tries[step] == tries_with_launcher;
    }
    if (is_final) return outcome;
    for (const std::string& text : outcome.failures) warn(text + "\n  It is tried again.");
  }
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
  write_file(folder_ / step_script_file, step_script());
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
  write_file(folder_ / unfinished_mark, "");
  if (options.fresh) fs::remove(folder_ / ninja_folder / ".ninja_log");
  set_edited_files_aside(folder_, steps.back().outputs);

  const std::vector<fs::file_time_type> before = output_times(folder_, steps);
  prepare_environment(options.jobs, options.launcher);
  Outcome outcome = run_ninja(steps, options);
  if (outcome.code == Exit::bad_file && remove_damaged(steps)) outcome = run_ninja(steps, options);
  record_files(folder_, steps.back().outputs);
  const std::vector<fs::file_time_type> after = output_times(folder_, steps);
  for (std::size_t k = 0; k < steps.size(); ++k) {
    outcome.recomputed += before[k] != after[k] ? 1 : 0;
  }
  forget_overtaken(steps);
  if (outcome.code == Exit::done) fs::remove(folder_ / unfinished_mark);
  return outcome;
}

}  // namespace hypercheb::pipeline
