// The one place where exceptions become exit codes.
#pragma once

#include <functional>
#include <string_view>

namespace hypercheb::pipeline {

enum class Exit { done = 0, check_failed = 1, bad_input = 2, bad_file = 3 };

/// Runs `action`, and turns what it throws into a message and an exit code.
int run_guarded(std::string_view program, const std::function<Exit()>& action);

}  // namespace hypercheb::pipeline
