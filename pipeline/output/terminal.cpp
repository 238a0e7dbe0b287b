#include "output/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstring>

#include "hypercheb/core/error.hpp"
#include "hypercheb/core/progress.hpp"
#include "output/spelling.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr std::string_view erase_line = "\r\x1b[K";

std::atomic<bool> progress_is_shown = false;
bool output_carries_a_file = false;

void put(std::FILE* stream, std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), stream);
}

void erase_progress() {
  if (progress_is_shown.exchange(false)) put(stderr, erase_line);
}

}  // namespace

void print(std::string_view text) {
  erase_progress();
  put(output_carries_a_file ? stderr : stdout, text);
}

void print_to_standard_error() { output_carries_a_file = true; }

void tell(std::string_view line) {
  erase_progress();
  std::fflush(stdout);
  put(stderr, with_flags(line) + '\n');
}

void warn(std::string_view line) { tell(fmt::format("warning: {}", line)); }

void finish_output() {
  erase_progress();
  if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
    throw FileError(fmt::format("cannot write to standard output: {}", std::strerror(errno)));
  }
}

void show_progress_on_a_terminal() {
  if (isatty(STDERR_FILENO) == 0) return;
  using Clock = std::chrono::steady_clock;
  using namespace std::chrono_literals;
  set_progress_handler([next = Clock::now() + 1s](std::string_view task, double fraction) mutable {
    if (Clock::now() < next) return;
    next = Clock::now() + 100ms;
    put(stderr, fmt::format("{}{}: {:.0f}%", erase_line, task, 100 * fraction));
    progress_is_shown = true;
  });
}

}  // namespace hypercheb::pipeline
