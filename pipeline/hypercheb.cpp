// The front door: `hypercheb COMMAND ...`, where a stage is a command too.
#include <fmt/format.h>

#include <algorithm>

#include "base/names.hpp"
#include "commands/commands.hpp"
#include "hypercheb/config.hpp"
#include "hypercheb/core/error.hpp"
#include "output/terminal.hpp"
#include "process/ranks.hpp"
#include "stages/stages.hpp"

namespace hypercheb::pipeline {
namespace {

std::vector<Command> all_commands() {
  return {
      reproduce_command(),      diff_command(),           fit_command(),      points_command(),
      poisson_command(),        heat_command(),           eigen_command(),    eval_command(),
      info_command(),           plot_command(),           hydrogen_command(), stochastic_command(),
      generate_indices_stage(), build_quadrature_stage(), assemble_stage(),   solve_stage(),
      report_stage(),           measure_command(),
  };
}

std::string usage(const std::vector<Command>& commands) {
  std::string text =
      "Poisson problems and approximation on boxes of high dimension\n"
      "Usage: hypercheb COMMAND [OPTIONS]\n\nCommands:\n";
  for (const Command& command : commands) {
    text += fmt::format("  {:18}{}\n", command.name, command.summary);
  }
  return text +
         "\nEach command has --help.\n\nExample:\n  hypercheb reproduce paper --out tables\n";
}

/// Whatever is not a command: help, the version, or a slip.
Exit answer(std::string_view word, const std::vector<Command>& commands) {
  if (word == "--version") {
    print("hypercheb " HYPERCHEB_VERSION "\n");
  } else if (word == "--help" || word == "-h" || word == "help") {
    print(usage(commands));
  } else if (word.empty()) {
    throw InputError("a command is required\n\n" + usage(commands));
  } else {
    std::vector<std::string_view> names{"--help", "--version"};
    for (const Command& command : commands) names.push_back(command.name);
    throw InputError(unknown_name_message("command", word, names));
  }
  return Exit::done;
}

}  // namespace
}  // namespace hypercheb::pipeline

int main(int argc, char** argv) {
  using namespace hypercheb::pipeline;
  const std::vector<Command> commands = all_commands();
  const std::string_view word = argc > 1 ? argv[1] : "";
  if (word == "stochastic") hand_over_to_mpi(argv);
  for (const Command& command : commands) {
    if (command.name == word) return run_command(command, {argv + 2, argv + argc});
  }
  return run_guarded("hypercheb", [&] { return answer(word, commands); });
}
