#pragma once

#include <filesystem>
#include <optional>

#include "process/exit.hpp"
#include "report/comparison.hpp"
#include "report/verdict.hpp"

namespace hypercheb::pipeline {

/// What the run of one study found.
struct Summary {
  std::string name;
  std::filesystem::path folder;
  std::size_t cells, steps, recomputed;
  VerdictCounts verdicts;
  std::optional<std::filesystem::path> archive = {};
  std::optional<std::vector<Change>> changes = {};  ///< Empty if the archive was not compared.

  Exit code() const { return changes && !changes->empty() ? Exit::check_failed : Exit::done; }
};

void print_summary(const Summary& run, bool is_updated);
std::string json_summary(const Summary& run);

}  // namespace hypercheb::pipeline
