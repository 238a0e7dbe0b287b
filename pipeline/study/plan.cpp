#include "study/plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/options.hpp"
#include "files/binary_input.hpp"
#include "files/places.hpp"
#include "output/spelling.hpp"
#include "papers/named_problems.hpp"
#include "study/experiment.hpp"

namespace hypercheb::pipeline {
namespace {

/// Parameters have their defaults filled in, so equal jobs get equal commands.
void add_flags(Step& step, const Parameters& parameters) {
  for (const auto& [key, value] : parameters) step.arguments.push_back(flag_of(key) + "=" + value);
}

}  // namespace

std::string hash_of_file(const std::filesystem::path& path) { return hash_of(read_bytes(path)); }

std::string Plan::add(Step step, std::string_view stem, const Settings& settings) {
  std::string path = fmt::format("artifacts/{}", stem);
  for (const char* key : {"dim", "level"}) {
    const std::string value = settings.text(key, "?");
    if (value.size() < 8 && value.find_first_not_of("0123456789") == std::string::npos) {
      path += fmt::format("-{}{}", key, value);
    }
  }
  std::string identity = fmt::format("{}", fmt::join(step.arguments, "\n"));
  for (const Source& source : step.sources) identity += "\n" + source.hash;
  path += fmt::format("-{}.h5", hash_of(identity).substr(0, 12));
  const auto [entry, is_new] = step_of_output_.try_emplace(path, steps_.size());
  if (is_new) {
    step.arguments.insert(step.arguments.end(), {"-o", path});
    step.outputs = {path};
    steps_.push_back(std::move(step));
  }
  std::vector<std::string>& purposes = steps_[entry->second].purposes;
  if (purposes.empty() || purposes.back() != purpose_) purposes.push_back(purpose_);
  return path;
}

std::string Plan::indices(const Settings& settings) {
  const SetDefinition definition = read_set_definition(settings);
  validate(definition);
  Step step{"generate-indices"};
  add_flags(step, parameters_of(definition));
  return add(step, "indices", settings);
}

std::string Plan::quadrature(const Settings& settings) {
  const std::string input = indices(settings);
  Step step{"build-quadrature", {input}, {input}};
  add_flags(step, parameters_of(read_rule_options(settings, read_set_definition(settings).shape)));
  add_flags(step, {{"precision", std::string(name(read_precision(settings)))}});
  return add(step, "quadrature", settings);
}

std::string Plan::solution(const Settings& settings, const std::string& problem) {
  const std::string input = quadrature(settings);
  Step assemble{"assemble", {input}, {input}};
  const std::string reference = problem_reference(settings, problem);
  load_problem<double>(reference, settings.integer("dim"));
  if (is_problem_file(problem)) assemble.sources.emplace_back(reference);
  Parameters flags = assembly_parameters(settings);
  flags["problem"] = reference;
  add_flags(assemble, flags);
  const std::string system = add(assemble, "system", settings);
  return add({"solve", {system, "--record-failure", "--quiet"}, {system}}, "solution", settings);
}

std::string Plan::add_case(const Table& table, const Case& item) {
  const Experiment& experiment = find_experiment(table.kind);
  purpose_ = fmt::format("table {}, case {}", table.name, item.key);
  Step step{"hypercheb", {"measure", table.kind}};
  if (experiment.prepare) {
    step.inputs =
        at_place(item.settings.place(), [&] { return experiment.prepare(item.settings, *this); });
  }
  step.arguments.insert(step.arguments.end(), step.inputs.begin(), step.inputs.end());
  const Settings ordered = item.settings.only(experiment.keys);
  for (const auto& [key, value] : ordered.items()) {
    step.arguments.push_back(fmt::format("--set={}={}", key, value));
  }
  return add(step, "measurements-" + table.kind, item.settings);
}

std::string problem_reference(const Settings& settings, const std::string& problem) {
  return is_problem_file(problem) ? settings.resolve(problem).string() : problem;
}

std::vector<std::string_view> index_keys() {
  return names_of(concatenated({{option::dim}, set_options()}));
}

std::vector<std::string_view> rule_keys() {
  return names_of(concatenated({{option::dim}, set_options(), rule_options()}));
}

std::vector<std::string_view> quadrature_keys(const std::vector<std::string_view>& more) {
  std::vector<std::string_view> keys = rule_keys();
  keys.push_back(option::precision.name);
  keys.insert(keys.end(), more.begin(), more.end());
  return keys;
}

std::vector<std::string_view> solution_keys() {
  return quadrature_keys({"problems", "integrals", "basis", "knots"});
}

}  // namespace hypercheb::pipeline
