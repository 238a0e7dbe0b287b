// Other programs, started without a shell, and the signals that end this one.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace hypercheb::pipeline {

std::optional<std::filesystem::path> find_on_path(std::string_view program);

/// Runs a program with all its output on standard error, and returns its exit code.
int run_program(const std::vector<std::string>& words);

struct Filtered {
  int exit_code;
  std::string output, errors;
};

Filtered run_filter(const std::vector<std::string>& words, std::string_view input);

/// Makes Ctrl-C and its kin stop the child program and remove a half-written file.
void handle_signals();

}  // namespace hypercheb::pipeline
