// A command is data: its options, its help and the function that runs it. Only command.cpp sees
// CLI11.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/settings.hpp"
#include "output/spelling.hpp"
#include "process/exit.hpp"

namespace hypercheb::pipeline {

struct Option {
  enum Form { value, repeated, flag, positional, optional_positional, positionals };

  std::string_view name;         ///< Its name in the Settings.
  std::string_view placeholder;  ///< Such as N or FILE.
  std::string_view help;
  Form form = value;
  char letter = 0;         ///< A short form, such as 'o'.
  std::string_view alias;  ///< Another long form, such as "--out".
};

struct Command {
  std::string_view name;
  std::string_view summary;
  std::string_view example;
  std::vector<Option> options;  ///< --help, --max-memory and --arguments are added to them.
  std::function<Exit(const Settings&)> run;
};

/// Parses `words`, which follow the command's name, and runs the command.
int run_command(const Command& command, std::span<char*> words);

/// How `reproduce` hands its --max-memory to the stages without changing their command lines.
inline constexpr const char* memory_variable = "HYPERCHEB_MAX_MEMORY";

}  // namespace hypercheb::pipeline
