#include "commands/describe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "approximation/doubts.hpp"
#include "base/instantiate.hpp"
#include "base/precision.hpp"
#include "commands/field.hpp"
#include "commands/sample_file.hpp"
#include "commands/solution_field.hpp"
#include "commands/stochastic_result.hpp"
#include "expansion/variation.hpp"
#include "hypercheb/approximation/statistics.hpp"
#include "io/stored.hpp"
#include "io/stored_separated.hpp"
#include "study/experiment.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
void describe_quadrature(const Artifact& artifact, Results& results) {
  const Rule<T> rule = stored_rules<T>(artifact).interior;
  results.add_count("samples", rule.size());
  results.add_estimate("gram_kappa", rule.gram_kappa());
}

void describe_system(const Artifact& artifact, Results& results) {
  const std::vector<int> sizes = artifact.integers("blocks/sizes");
  results.add_count("blocks", std::ssize(sizes));
  results.add_count("largest_block",
                    sizes.empty() ? 0 : *std::max_element(sizes.begin(), sizes.end()));
}

template <Real T>
void describe_solution(const Artifact& artifact, Results& results) {
  const auto [u, conditioning] = stored_solution<T>(artifact);
  results.add_box(u.box());
  results.add_integral(u.mean(), u.box());
  results.add_number("kappa", conditioning.kappa);
  results.add_estimate("gram_kappa", conditioning.gram_kappa);
  results.add_estimate("residual", conditioning.residual);
  results.add_estimate("digits_at_risk", conditioning.digits_at_risk());
  if (artifact.has("error_estimate")) return;
  results.add_remark(
      {"error estimate",
       "none: the lines above speak only of rounding; `poisson --method hybrid` gives one"});
}

void describe_measurements(const Artifact& artifact, Results& results) {
  std::vector<Results::Line> lines;
  for (const auto& [row, quantity, text] : stored_measurements(artifact).values) {
    lines.push_back({row.empty() ? quantity : std::string(row).append(" ").append(quantity), text});
  }
  results.add("cells", std::to_string(lines.size()), lines);
}

template <Real T>
void describe_accuracy(const Artifact& artifact, Results& results) {
  for (const char* name : {"samples", "validation_samples"}) {
    if (artifact.has(name)) results.add_count(name, artifact.integer(name));
  }
  for (const char* name : {"error_estimate", "mean_error_estimate", "boundary_residual"}) {
    if (artifact.has(name)) results.add_estimate(name, artifact.scalar<T>(name));
  }
  if (artifact.has("converged")) results.add_flag("converged", artifact.integer("converged") != 0);
  results.add_warnings(stored_warnings(artifact));
}

/// The names of the variables, and the Sobol indices of each.
template <Real T>
void describe_variables(const VariableNames& names, const Statistics<T>& found, Results& results) {
  if (!names.output.empty()) add_texts("output_names", {names.output}, false, results);
  if (names.inputs.empty()) return;
  add_texts("input_names", names.inputs, false, results);
  std::vector<std::string> members;
  std::vector<Results::Line> lines;
  for (Index q = 0; q < found.sobol_first.size(); ++q) {
    const T first = found.sobol_first[q], total = found.sobol_total[q];
    members.push_back(fmt::format(R"({}: {{"first": {}, "total": {}}})", json_text(names.inputs[q]),
                                  json_number(first), json_number(total)));
    lines.push_back({"sobol of " + names.inputs[q],
                     fmt::format("first {:.4g}, total {:.4g}", static_cast<double>(first),
                                 static_cast<double>(total))});
  }
  results.add("sobol_by_name", fmt::format("{{{}}}", fmt::join(members, ", ")), lines);
}

/// A file of release 1.0, or one that a program saved, has no warnings about its statistics.
template <Real T>
void describe_saved_fit(const Artifact& artifact, Results& results) {
  const Expansion<T> f = stored_expansion<T>(artifact);
  describe_fit(f, artifact, results);
  if (!stored_warnings(artifact).empty()) return;
  results.add_warnings(
      statistics_doubts<T>({f.mean(), standard_deviation(f)}, stored_estimate<T>(artifact), T(0)));
}

template <Real T>
void describe(const Artifact& artifact, Results& results) {
  const std::string& kind = artifact.kind();
  if (kind == "expansion") return describe_saved_fit<T>(artifact, results);
  if (artifact.has("indices/dim")) {
    results.add_count("dim", artifact.integer("indices/dim"));
    results.add_count("size", std::ssize(artifact.integers("indices/parents")));
  }
  if (kind == "quadrature") describe_quadrature<T>(artifact, results);
  if (kind == "system") describe_system(artifact, results);
  if (kind == "solution") describe_solution<T>(artifact, results);
  if (kind == separated_kind) describe_separated<T>(artifact, results);
  if (kind == "stochastic") describe_stochastic(artifact, results);
  if (kind == "measurements") describe_measurements(artifact, results);
  describe_accuracy<T>(artifact, results);
}

}  // namespace

template <Real T>
void describe_fit(const Expansion<T>& f, const Artifact& artifact, Results& results) {
  const Statistics<T> found = statistics(f);
  results.add_count("dim", f.dim());
  results.add_count("size", f.indices().size());
  results.add_box(f.box());
  results.add_integral(f.mean(), f.box());
  results.add_number("variance", found.variance);
  results.add_list("sobol_first", found.sobol_first);
  results.add_list("sobol_total", found.sobol_total);
  describe_variables(stored_names(artifact, f.dim()), found, results);
  describe_accuracy<T>(artifact, results);
}

void describe_contents(const Artifact& artifact, Results& results) {
  with_precision(artifact.precision(), [&]<Real T>() { describe<T>(artifact, results); });
}

#define INSTANTIATE(T) template void describe_fit(const Expansion<T>&, const Artifact&, Results&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
