#include "cli/command.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <cstdlib>

#include "base/names.hpp"
#include "base/text.hpp"
#include "cli/file_arguments.hpp"
#include "cli/words.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"
#include "hypercheb/core/real.hpp"
#include "output/terminal.hpp"
#include "process/start_up.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr Option max_memory{
    "max_memory", "SIZE",
    "Refuse jobs that need more, such as 4G (default: 80% of what is allowed)"};

bool is_positional(const Option& option) { return option.form >= Option::positional; }

CLI::Option* declare(CLI::App& app, const Option& option) {
  std::string names =
      is_positional(option) ? std::string(option.placeholder) : flag_of(option.name);
  if (option.letter != 0) names = fmt::format("-{},{}", option.letter, names);
  if (!option.alias.empty()) names += fmt::format(",{}", option.alias);
  const std::string help(option.help);
  if (option.form == Option::flag) return app.add_flag(names, help)->disable_flag_override();
  CLI::Option* declared = app.add_option(names, help)->expected(1);
  if (!is_positional(option)) declared->type_name(std::string(option.placeholder));
  if (option.form == Option::repeated) declared->take_all();
  if (option.form == Option::positionals) declared->expected(1, -1)->allow_extra_args()->take_all();
  return declared;
}

[[noreturn]] void refuse_extra(const std::string& word, const std::vector<Option>& options) {
  if (!word.starts_with('-')) {
    throw InputError(
        fmt::format("'{}' is not expected here; a value needs its flag before it, and quotes if it "
                    "has spaces. See --help",
                    word));
  }
  std::vector<std::string> flags{"--help"};
  for (const Option& option : options) {
    if (!is_positional(option)) flags.push_back(flag_of(option.name));
  }
  const std::vector<std::string_view> candidates(flags.begin(), flags.end());
  throw InputError(unknown_name_message("flag", word.substr(0, word.find('=')), candidates));
}

/// Nothing if the user asked for help, which is then printed.
std::optional<Settings> parse(const Command& command, std::span<char*> words) {
  std::vector<Option> options = command.options;
  options.insert(options.end(), {max_memory, arguments_file});
  CLI::App app(std::string(command.summary), fmt::format("hypercheb {}", command.name));
  app.allow_extras()->footer(fmt::format("Example:\n  {}", command.example));
  std::vector<CLI::Option*> declared;
  declared.reserve(options.size());
  for (const Option& option : options) declared.push_back(declare(app, option));
  const std::vector<std::string> ready = prepare_words(words, options);
  try {
    app.parse(std::vector<std::string>(ready.rbegin(), ready.rend()));
  } catch (const CLI::CallForHelp&) {
    print(app.help());
    return {};
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see --help", error.what()));
  }
  for (const std::string& word : app.remaining()) {
    if (word != "--") refuse_extra(word, options);
  }
  Settings settings(flag_of);
  for (std::size_t k = 0; k < options.size(); ++k) {
    const std::vector<std::string>& values = declared[k]->results();
    if (values.empty() && options[k].form == Option::positional) {
      throw InputError(
          fmt::format("{} is required; --help has an example", options[k].placeholder));
    }
    if (values.size() > 1 && options[k].form == Option::value) {
      settings.refuse(options[k].name, "is given twice; keep one");
    }
    for (const std::string& value : values) {
      settings.add(options[k].name, with_stream_named(options[k], value));
    }
  }
  return settings;
}

/// 4G, 4GB and 4e9 are the same; 4GiB counts in powers of 1024.
double parse_bytes(const std::string& text) {
  std::string lower = lower_case(text);
  if (lower.ends_with('b')) lower.pop_back();
  const double base = lower.ends_with('i') ? 1024 : 1000;
  if (base == 1024) lower.pop_back();
  const std::size_t power = lower.empty() ? 0 : std::string_view("kmgt").find(lower.back()) + 1;
  if (power > 0) lower.pop_back();
  const double number = parse_real<double>(trim(lower)).value_or(0);
  if (!(number > 0)) {
    throw InputError(fmt::format("--max-memory needs a size such as 500M or 4G, not '{}'", text));
  }
  return number * std::pow(base, power);
}

}  // namespace

int run_command(const Command& command, std::span<char*> words) {
  return run_guarded(fmt::format("hypercheb {}", command.name), [&] {
    start_up();
    const std::optional<Settings> settings = parse(command, words);
    if (!settings) return Exit::done;
    const char* inherited = std::getenv(memory_variable);
    if (settings->has(max_memory.name) || inherited != nullptr) {
      set_memory_budget(parse_bytes(settings->text(max_memory.name, inherited ? inherited : "")));
    }
    settle_files(*settings, command.options);
    return command.run(*settings);
  });
}

}  // namespace hypercheb::pipeline
