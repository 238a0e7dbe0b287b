#pragma once

#include <string>
#include <vector>

#include "study/plan.hpp"

namespace hypercheb::pipeline {

/// Ninja's own files, under the output folder.
inline constexpr const char* ninja_folder = ".ninja";
inline constexpr const char* ninja_manifest = ".ninja/build.ninja";

/// It is there from the start of a run until all its steps are done.
inline constexpr const char* unfinished_mark = ".ninja/unfinished";

/// The shell script around each step, and its place.
std::string step_script();
inline constexpr const char* step_script_file = ".ninja/step.sh";

/// The script takes the launcher from the environment, so that changing it reruns no step.
inline constexpr const char* launcher_variable = "HYPERCHEB_LAUNCHER";

/// Ninja hides how a step ended. So one that fails writes its exit code and then its messages here,
/// under the file name of its first output.
inline constexpr const char* failure_folder = ".ninja/failed";

/// Each step depends on its inputs, its program and the library, and the last on this file too. Its
/// command holds a hash of its sources, program and library, and Ninja reruns a changed command.
std::string ninja_file(const std::vector<Step>& steps);

}  // namespace hypercheb::pipeline
