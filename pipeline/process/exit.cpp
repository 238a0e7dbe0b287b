#include "process/exit.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "hypercheb/core/error.hpp"
#include "output/terminal.hpp"
#include "process/process.hpp"

namespace hypercheb::pipeline {

int run_guarded(std::string_view program, const std::function<Exit()>& action) {
  const auto fail = [&](Exit code, std::string_view message) {
    tell(fmt::format("{}: error: {}", program, message));
    return static_cast<int>(code);
  };
  try {
    handle_signals();
    show_progress_on_a_terminal();
    const Exit code = action();
    finish_output();
    return static_cast<int>(code);
  } catch (const FileError& error) {
    return fail(Exit::bad_file, error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    return fail(Exit::bad_file, error.what());
  } catch (const ConvergenceError& error) {
    return fail(Exit::check_failed, error.what());
  } catch (const std::bad_alloc&) {
    return fail(Exit::bad_input, "out of memory; choose a smaller job");
  } catch (const std::exception& error) {
    return fail(Exit::bad_input, error.what());
  }
}

}  // namespace hypercheb::pipeline
