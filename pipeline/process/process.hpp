// Other programs, started without a shell, and the signals that end this one.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hypercheb::pipeline {

std::optional<std::filesystem::path> find_on_path(std::string_view program);

/// Runs a program, gives each line of its output and errors to `read`, and returns its exit code.
int run_program(const std::vector<std::string>& words,
                const std::function<void(std::string_view)>& read);

struct Filtered {
  int exit_code;
  std::string output, errors;
};

Filtered run_filter(const std::vector<std::string>& words, std::string_view input);

/// Makes Ctrl-C and its kin stop the child program and remove a half-written file.
void handle_signals();

}  // namespace hypercheb::pipeline
