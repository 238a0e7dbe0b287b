// The words of a command line, made ready for CLI11.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cli/command.hpp"

namespace hypercheb::pipeline {

/// Linux takes no single argument of over 128 kB.
inline constexpr Option arguments_file{
    "arguments", "FILE", "More arguments, one on each line, with no quotes", Option::repeated};

/// With each --arguments followed by its file's lines, and each `--flag=` by the flag and an empty
/// word: CLI11 would take the next word as its value.
std::vector<std::string> prepare_words(std::span<char*> words, const std::vector<Option>& options);

}  // namespace hypercheb::pipeline
