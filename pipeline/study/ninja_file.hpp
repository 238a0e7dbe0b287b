#pragma once

#include <string>
#include <vector>

#include "study/plan.hpp"

namespace hypercheb::pipeline {

/// Ninja's own files, under the output folder.
inline constexpr const char* ninja_folder = ".ninja";
inline constexpr const char* ninja_manifest = ".ninja/build.ninja";

/// Ninja hides the exit code of a step, so a step that fails writes it here.
inline constexpr const char* failure_file = ".ninja/failure";

/// Each step depends on its inputs, its program and the library, and the last on this file too. Its
/// command holds a hash of its sources, program and library, and Ninja reruns a changed command.
std::string ninja_file(const std::vector<Step>& steps);

}  // namespace hypercheb::pipeline
