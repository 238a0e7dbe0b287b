#include "study/failures.hpp"

#include <fmt/format.h>

#include <csignal>
#include <cstdlib>

#include "base/text.hpp"
#include "files/binary_input.hpp"
#include "files/output_file.hpp"
#include "study/ninja_file.hpp"

namespace hypercheb::pipeline {
namespace {

namespace fs = std::filesystem;

/// How a shell ends if it cannot run a command, and what it adds to the number of a signal.
constexpr long not_executable = 126, not_found = 127, signalled = 128;

Exit exit_of(long status) {
  if (status == 1) return Exit::check_failed;
  return status == 2 || status == not_executable || status == not_found ? Exit::bad_input
                                                                        : Exit::bad_file;
}

std::string ending(long status) {
  if (status == signalled + SIGKILL) return "was killed, perhaps for want of memory";
  if (status > signalled && status < signalled + NSIG) {
    return fmt::format("was stopped by signal {}", status - signalled);
  }
  const bool is_ours = status <= static_cast<long>(Exit::bad_file);
  return is_ours ? "failed" : fmt::format("failed with exit code {}", status);
}

std::string purpose(const Step& step) {
  const std::size_t others = step.purposes.size() - 1;
  if (others == 0) return step.purposes[0];
  return fmt::format("{} (and {} more)", step.purposes[0], others);
}

}  // namespace

void forget_failures(const fs::path& folder) {
  fs::remove_all(folder / failure_folder);
  make_folder(folder / failure_folder);
}

std::vector<Failure> read_failures(const fs::path& folder, const std::vector<Step>& steps) {
  std::vector<Failure> failures;
  for (const Step& step : steps) {
    const fs::path file = folder / failure_folder / fs::path(step.outputs[0]).filename();
    if (!fs::exists(file)) continue;
    const std::string record = read_bytes(file);
    char* rest = nullptr;
    const long status = std::strtol(record.c_str(), &rest, 10);
    const std::string messages(trim(rest));
    const std::string& program = step.program == "hypercheb" ? step.arguments[0] : step.program;
    failures.push_back(
        {&step, exit_of(status),
         fmt::format("{}: the step {} {}{}", purpose(step), program, ending(status),
                     messages.empty() ? "" : replace_all(":\n" + messages, "\n", "\n  "))});
  }
  return failures;
}

}  // namespace hypercheb::pipeline
