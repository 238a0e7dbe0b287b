// The steps that failed, as their script recorded them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "process/exit.hpp"
#include "study/plan.hpp"

namespace hypercheb::pipeline {

struct Failure {
  const Step* step;
  Exit code;
  std::string text;  ///< It names the table and the case.
};

void forget_failures(const std::filesystem::path& folder);
std::vector<Failure> read_failures(const std::filesystem::path& folder,
                                   const std::vector<Step>& steps);

}  // namespace hypercheb::pipeline
