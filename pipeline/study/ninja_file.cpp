#include "study/ninja_file.hpp"

#include <fmt/format.h>

#include <map>

#include "artifact/artifact.hpp"
#include "base/text.hpp"
#include "hypercheb/core/error.hpp"
#include "process/locations.hpp"

namespace hypercheb::pipeline {
namespace {

std::string as_value(const std::string& text) {
  if (text.find_first_of("\n\r") != std::string::npos) {
    throw InputError(fmt::format("Ninja cannot take the line break in '{}'; rename it", text));
  }
  return replace_all(text, "$", "$$");
}

/// Ninja has no escape for '|' in a path, but expands a variable that holds one.
std::string as_paths(const std::vector<std::string>& paths) {
  std::string text;
  for (const std::string& path : paths) {
    const std::string spaced = replace_all(as_value(path), " ", "$ ");
    text += " " + replace_all(replace_all(spaced, ":", "$:"), "|", "${bar}");
  }
  return text;
}

std::string shell_word(const std::string& word) {
  return "'" + replace_all(word, "'", "'\\''") + "'";
}

using Hashes = std::map<std::string, std::string>;

/// `known` keeps the hashes of the programs, which are large.
std::string contents_hash(const Step& step, const std::vector<std::string>& code, Hashes& known) {
  std::string hashes;
  for (const std::string& file : code) {
    if (!known.contains(file)) known[file] = hash_of_file(file);
    hashes += known[file];
  }
  for (const Source& source : step.sources) hashes += source.hash;
  for (const std::string& input : step.inputs) hashes += input;  // Named after its own sources.
  return hash_of(hashes);
}

}  // namespace

// A launcher's exit code proves nothing: srun returns 0 when its node dies. So the old output goes
// first, and a step that leaves none is lost. A shared file system may take a moment to show it.
std::string step_script() {
  return fmt::format(R"sh(launch() {{
  [ -n "${0}" ] || exec "$@"
  rm -f "$output"
  (eval "${0} \"\$@\"") || exit
  for _ in 1 2 3; do
    ls "$(dirname "$output")" && [ -e "$output" ] && exit
    sleep 1
  done
  echo "it left no result; a launcher must wait for its command, and run it in this folder" >&2
  exit 3
}}
messages=$(launch "$@" 2>&1 >/dev/null) && exit
printf '%s\n%s\n' $? "$messages" >"{1}/${{output##*/}}"
exit 1
)sh",
                     launcher_variable, failure_folder);
}

std::string ninja_file(const std::vector<Step>& steps) {
  std::string text = fmt::format(
      "# Written by `hypercheb reproduce`.\nbuilddir = {}\nbar = |\n\nrule step\n"
      "  command = output=$first; set -- $run; . {} # $contents\n"
      "  description = $title\n",
      ninja_folder, step_script_file);
  const std::string library = library_path().string();
  Hashes known;
  // Ninja starts steps in the order of this file, and studies tend to end with their largest cases.
  // Begun last, those would run alone.
  for (auto next = steps.rbegin(); next != steps.rend(); ++next) {
    const Step& step = *next;
    const std::string program = program_path(step.program).string();
    std::string command = shell_word(program);
    for (const std::string& argument : step.arguments) command += " " + shell_word(argument);
    std::vector<std::string> implicit{program, library};
    const std::string contents = contents_hash(step, implicit, known);
    if (&step == &steps.back()) implicit.emplace_back(ninja_manifest);
    text += fmt::format(
        "\nbuild{}: step{} |{}\n  run = {}\n  first = {}\n  title = {}\n  contents = {}\n",
        as_paths(step.outputs), as_paths(step.inputs), as_paths(implicit), as_value(command),
        as_value(shell_word(step.outputs[0])), as_value(step.purposes.at(0)), contents);
  }
  return text;
}

}  // namespace hypercheb::pipeline
