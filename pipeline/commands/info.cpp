#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/precision.hpp"
#include "base/text.hpp"
#include "cli/options.hpp"
#include "cli/questions.hpp"
#include "commands/commands.hpp"
#include "hypercheb/field/size.hpp"
#include "output/solutions.hpp"
#include "study/experiment.hpp"

namespace hypercheb::pipeline {
namespace {

void add_parameters(const Parameters& parameters, Results& results) {
  std::vector<std::string> members;
  std::vector<Results::Line> lines;
  for (const auto& [name, value] : parameters) {
    members.push_back(fmt::format("{}: {}", json_text(name), json_text(value)));
    lines.push_back(
        {lines.empty() ? "parameters" : "",
         fmt::format("{} = {}", name, replace_all(std::string(trim(value)), "\n", "\n    "))});
  }
  results.add("parameters", fmt::format("{{{}}}", fmt::join(members, ", ")), lines);
}

void add_inputs(const Provenance& provenance, Results& results) {
  std::vector<std::string> items;
  std::vector<Results::Line> lines;
  for (const auto& [kind, hash] : provenance.inputs) {
    items.push_back(fmt::format(R"({{"kind": {}, "hash": {}}})", json_text(kind), json_text(hash)));
    lines.push_back({lines.empty() ? "inputs" : "", fmt::format("{}  {}", hash, kind)});
  }
  results.add("inputs", fmt::format("[{}]", fmt::join(items, ", ")), lines);
}

void describe_set(const IndexSet& indices, Results& results) {
  results.add_count("dim", indices.dim());
  results.add_count("size", indices.size());
}

template <Real T>
void describe_rule(const Rule<T>& rule, Results& results) {
  describe_set(rule.indices(), results);
  results.add_count("samples", rule.size());
  results.add_estimate("gram_kappa", rule.gram_kappa());
}

template <Real T>
void describe_system(const HybridSystem<T>& system, Results& results) {
  Index largest = 0;
  for (const Block<T>& block : system.blocks) largest = std::max(largest, block.matrix.rows());
  describe_set(system.indices, results);
  results.add_count("blocks", std::ssize(system.blocks));
  results.add_count("largest_block", largest);
}

void describe_measurements(const Measurements& measurements, Results& results) {
  std::vector<Results::Line> lines;
  for (const auto& [row, quantity, text] : measurements.values) {
    lines.push_back({row.empty() ? quantity : std::string(row).append(" ").append(quantity), text});
  }
  results.add("cells", std::to_string(lines.size()), lines);
  results.add_warnings(measurements.warnings);
}

template <Real T>
void describe_function(const Field<T>& f, Results& results) {
  if (const auto* solution = f.template details<stochastic::RandomDiffusionSolution>()) {
    return describe_stochastic(*solution, results);
  }
  results.add_count("dim", f.dim());
  if (const auto* found = f.template details<Eigenvalues<T>>()) {
    results.add_box(f.box());
    results.add_texts("output_names", f.names().outputs, true);
    describe_eigenvalues(*found, results);
    return results.add_warnings(f.warnings());
  }
  if (!f.names().outputs.empty()) results.add_texts("output_names", f.names().outputs, true);
  if (f.outputs() > 1) {
    results.add_box(f.box());
    describe_accuracy(worst_accuracy(f), results);
    return results.add_warnings(f.warnings());
  }
  if (f.expansion()) results.add_count("size", f.expansion()->indices().size());
  results.add_count("degree", f.degree());
  describe_integral(f, results);
  describe_accuracy(f.accuracy(), results);
  describe_margins(f.accuracy(), results);
}

/// Whether the outputs of a file are fits, and not the times or the modes of an equation.
template <Real T>
bool holds_fits(const Field<T>& f) {
  for (int k = 0; k < f.outputs(); ++k) {
    const Field<T> output = f.output(k);
    if (!size_of(output)) return false;
  }
  return !f.template details<Eigenvalues<T>>();
}

template <Real T>
void describe_contents(const SavedFile& file, const Settings& settings, Results& results) {
  const std::string& kind = file.kind();
  if (kind == "expansion" || kind == "train" || kind == "random-inputs" ||
      (kind == "outputs" && holds_fits(file.field<T>()))) {
    const Questions<T> questions(settings);
    return describe_outputs(file.field<T>(), results, [&](const Field<T>& output, Results& own) {
      describe_fit(output, own);
      questions.answer(output, own);
    });
  }
  settings.refuse_any(names_of(question_options()), "needs a file that fit made");
  if (kind == "indices") return describe_set(file.indices(), results);
  if (kind == "quadrature") return describe_rule(file.rules<T>().interior, results);
  if (kind == "system") return describe_system(file.system<T>(), results);

  if (kind == "measurements") {
    return describe_measurements(stored_measurements(file.artifact()), results);
  }
  if (kind != "solution") return describe_function(file.field<T>(), results);
  const bool has_estimate = file.artifact().has("error_estimate");
  describe_hybrid(file.hybrid_solution<T>(), has_estimate, results);
  if (has_estimate) describe_accuracy(file.field<T>().accuracy(), results);
}

Exit info(const Settings& settings) {
  const SavedFile file(settings.text("input"));
  Results results;
  results.add_text("kind", file.kind());
  results.add_text("precision", name(file.precision()));
  with_precision(file.precision(),
                 [&]<Real T>() { describe_contents<T>(file, settings, results); });
  add_parameters(file.provenance().parameters, results);
  results.add_count("format_version", Artifact::format_version);
  results.add_text("program_version", file.program_version());
  results.add_text("hash", file.hash());
  add_inputs(file.provenance(), results);
  results.print(settings);
  return Exit::done;
}

}  // namespace

Command info_command() {
  return {"info", "Check an artifact, and describe it and its provenance",
          "hypercheb info solution.h5",
          concatenated({{{"input", "FILE", "Any artifact", Option::positional}},
                        question_options(),
                        {option::json}}),
          info};
}

}  // namespace hypercheb::pipeline
