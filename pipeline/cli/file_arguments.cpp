#include "cli/file_arguments.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include "files/descriptor.hpp"
#include "hypercheb/core/error.hpp"
#include "output/terminal.hpp"

namespace hypercheb::pipeline {
namespace {

namespace fs = std::filesystem;

bool is_output(const Option& option) { return option.letter == 'o'; }

bool is_standard_output(const fs::path& path) {
  const std::optional<Descriptor> stream = open_stream(path, O_WRONLY | O_APPEND);
  struct stat named {};
  struct stat standard {};
  return stream && fstat(stream->number(), &named) == 0 && fstat(STDOUT_FILENO, &standard) == 0 &&
         named.st_dev == standard.st_dev && named.st_ino == standard.st_ino;
}

void require_one_reader_of_standard_input(const Settings& settings,
                                          const std::vector<Option>& options) {
  int readers = 0;
  for (const Option& option : options) {
    if (is_output(option) || option.placeholder == "TEXT") continue;
    for (const std::string& value : settings.all(option.name)) {
      readers += value == "-" || value == standard_input_path ? 1 : 0;
    }
  }
  if (readers > 1) throw InputError("standard input can be only one of the files; name the others");
}

void protect_inputs(const Settings& settings) {
  for (const auto& [name, value] : settings.items()) {
    const fs::path input = value == "-" ? standard_input_path : value;
    std::error_code ignored;
    if (name != "output" && fs::is_regular_file(input, ignored) &&
        fs::equivalent(input, settings.text("output"), ignored)) {
      settings.refuse("output",
                      fmt::format("would overwrite the input {}; choose another name", value));
    }
  }
}

}  // namespace

std::string with_stream_named(const Option& option, const std::string& value) {
  if (value != "-") return value;
  if (is_output(option) && option.placeholder == "DIR") {
    throw InputError(
        fmt::format("{} needs a folder, and '-' is standard output; for a folder of that name, "
                    "write ./-",
                    flag_of(option.name)));
  }
  if (is_output(option)) return std::string(standard_output_path);
  const bool is_artifact = option.name == "input" || option.name == "inputs";
  return is_artifact ? std::string(standard_input_path) : value;
}

void settle_files(const Settings& settings, const std::vector<Option>& options) {
  require_one_reader_of_standard_input(settings, options);
  if (!settings.has("output")) return;
  protect_inputs(settings);
  if (is_standard_output(settings.text("output"))) print_to_standard_error();
}

}  // namespace hypercheb::pipeline
