// Ninja schedules, caches and resumes the steps of a study; this writes its file and starts it.
#pragma once

#include <filesystem>
#include <vector>

#include "cli/command.hpp"
#include "study/plan.hpp"

namespace hypercheb::pipeline {

struct RunOptions {
  int jobs = 1;               ///< Each gets an equal share of the threads.
  bool fresh = false;         ///< Forget what is cached.
  std::string launcher = {};  ///< Shell text that goes before the command of each step.
};

/// The exclusive use of an output folder, which is made if need be. A second run waits its turn.
class Workspace {
 public:
  explicit Workspace(std::filesystem::path folder);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  struct Outcome {
    Exit code;                               ///< That of the step that failed, if one did.
    int recomputed;                          ///< The number of steps that ran.
    std::vector<std::string> failures = {};  ///< For each failed step, its case and its message.
  };

  /// The last step is the report, which also runs whenever the list of steps changes.
  Outcome run(const std::vector<Step>& steps, const RunOptions& options) const;

 private:
  void write_manifest(std::vector<Step> steps) const;
  Outcome run_ninja(const std::vector<Step>& steps, const RunOptions& options) const;
  bool remove_damaged(const std::vector<Step>& steps) const;

  /// A step whose source was changed during the run may have read either text, so it must run
  /// again.
  void forget_overtaken(const std::vector<Step>& steps) const;

  std::filesystem::path folder_;
  int lock_ = -1;
};

}  // namespace hypercheb::pipeline
