#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/text.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "commands/describe.hpp"

namespace hypercheb::pipeline {
namespace {

void add_parameters(const Artifact& artifact, Results& results) {
  std::vector<std::string> members;
  std::vector<Results::Line> lines;
  for (const auto& [name, value] : artifact.parameters()) {
    members.push_back(fmt::format("{}: {}", json_text(name), json_text(value)));
    lines.push_back(
        {lines.empty() ? "parameters" : "",
         fmt::format("{} = {}", name, replace_all(std::string(trim(value)), "\n", "\n    "))});
  }
  results.add("parameters", fmt::format("{{{}}}", fmt::join(members, ", ")), lines);
}

void add_inputs(const Artifact& artifact, Results& results) {
  std::vector<std::string> items;
  std::vector<Results::Line> lines;
  for (const auto& [kind, hash] : artifact.ancestors()) {
    items.push_back(fmt::format(R"({{"kind": {}, "hash": {}}})", json_text(kind), json_text(hash)));
    lines.push_back({lines.empty() ? "inputs" : "", fmt::format("{}  {}", hash, kind)});
  }
  results.add("inputs", fmt::format("[{}]", fmt::join(items, ", ")), lines);
}

Exit info(const Settings& settings) {
  const Artifact artifact = Artifact::read(settings.text("input"));
  Results results;
  results.add_text("kind", artifact.kind());
  results.add_text("precision", name(artifact.precision()));
  describe_contents(artifact, results);
  add_parameters(artifact, results);
  results.add_count("format_version", Artifact::format_version);
  results.add_text("program_version", artifact.program_version());
  results.add_text("hash", artifact.hash());
  add_inputs(artifact, results);
  results.print(settings);
  return Exit::done;
}

}  // namespace

Command info_command() {
  return {"info",
          "Check an artifact, and describe it and its provenance",
          "hypercheb info solution.h5",
          {{"input", "FILE", "Any artifact", Option::positional}, option::json},
          info};
}

}  // namespace hypercheb::pipeline
