#include "output/describe.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "hypercheb/approximation/train.hpp"
#include "hypercheb/field/size.hpp"
#include "output/sobol.hpp"
#include "output/spelling.hpp"
#include "output/terminal.hpp"
#include "requests/fit.hpp"

namespace hypercheb::pipeline {
namespace {

void describe_names(const VariableNames& names, Results& results) {
  if (!names.outputs.empty()) results.add_texts("output_names", names.outputs, false);
  if (!names.inputs.empty()) results.add_texts("input_names", names.inputs, false);
}

template <Real T>
void describe_form(const Field<T>& f, Results& results) {
  const std::optional<TrainShape> shape = train_shape(f);
  if (const std::optional<std::string> method = method_of(f)) results.add_text("method", *method);
  results.add_count("size", size_of(f).value_or(0));
  if (!shape) return;
  const int highest = shape->ranks.empty() ? 1 : *std::ranges::max_element(shape->ranks);
  results.add("ranks", fmt::format("[{}]", fmt::join(shape->ranks, ", ")),
              {{"largest rank", std::to_string(highest)}});
}

template <Real T>
void describe_laws(const Field<T>& f, Results& results) {
  constexpr std::size_t most_lines = 20;
  std::vector<std::string> members;
  std::vector<Results::Line> lines;
  for (const auto& [name, law] : inputs_of(f)) {
    members.push_back(fmt::format("{}: {}", json_text(name), json_text(law.text())));
    if (lines.size() < most_lines)
      lines.push_back({lines.empty() ? "variables" : "", name + " = " + law.text()});
  }
  if (members.size() > most_lines)
    lines.push_back({"", fmt::format("and {} more", members.size() - most_lines)});
  results.add("variables", fmt::format("{{{}}}", fmt::join(members, ", ")), lines);
  results.add_number("mean", f.mean());
}

void describe_moment(const std::string& prefix, const std::string& noun,
                     const stochastic::Mesh& mesh, const stochastic::EstimatedField& field,
                     Results& results) {
  const double total = integral(mesh, field.values);
  results.add(prefix + "integral", json_number(total),
              {{"integral of the " + noun, to_text(total)}});
  results.add(prefix + "error_estimate", json_number(field.error_estimate),
              {{"error estimate, " + noun,
                fmt::format("{:.3g} (relative, in the L2 norm)", field.error_estimate)}});
}

}  // namespace

template <Real T>
void describe_values(const Settings& settings, const Field<T>& f, const Matrix<T>& points,
                     Results& results) {
  if (has_moments(f)) {
    const Evaluation<T> found = evaluate(f, points);
    for (int k = 0; k < f.outputs(); ++k) {
      const std::string& name = f.names().outputs[k];
      results.add_at<T>(name + 's', name, settings, found.values.col(k));
    }
    return results.add_warnings(found.warnings);
  }
  describe_each(f, results, [&](const Field<T>& output, Results& own) {
    const Evaluation<T> found = evaluate(output, points);
    own.add_at<T>("values", "value", settings, found.values.col(0));
    own.add_warnings(found.warnings);
    if (!settings.has("gradient")) return;
    const Gradients<T> gradients = differentiate(output, points);
    own.add_gradients(settings, gradients.values);
    own.add_warnings(gradients.warnings);
  });
}

template <Real T>
void describe_accuracy(const Accuracy<T>& accuracy, Results& results) {
  const auto add_count = [&](std::string_view key, const std::optional<Index>& count) {
    if (count) results.add_count(key, *count);
  };
  const auto add_estimate = [&](std::string_view key, const std::optional<T>& size) {
    if (size) results.add_estimate(key, *size);
  };
  add_count("samples", accuracy.samples);
  add_count("validation_samples", accuracy.validation_samples);
  add_estimate("error_estimate", accuracy.error_estimate);
  add_estimate("rms_error", accuracy.rms_error);
  if (accuracy.limited_by) results.add_text("limited_by", name(*accuracy.limited_by));
  add_estimate("true_error", accuracy.true_error);
  add_estimate("rounding_error", accuracy.rounding_error);
  add_estimate("relative_l2_error", accuracy.relative_l2_error);
  add_estimate("mean_error_estimate", accuracy.mean_error_estimate);
  add_estimate("gradient_error_estimate", accuracy.gradient_error_estimate);
  add_estimate("flux_error_estimate", accuracy.flux_error_estimate);
  add_estimate("boundary_residual", accuracy.boundary_residual);
  if (accuracy.cover) results.add_text("cover", name(*accuracy.cover));
  if (accuracy.tolerance_met) results.add_flag("converged", accuracy.converged());
  results.add_warnings(accuracy.warnings);
}

template <Real T>
void describe_integral(const Field<T>& f, Results& results) {
  results.add_box(f.box());
  results.add_integral(f.mean(), f.box());
  results.add_warnings(f.warnings());
}

template <Real T>
void describe_fit(const Field<T>& f, Results& results) {
  const Statistics<T> found = statistics(f);
  results.add_count("dim", f.dim());
  describe_form(f, results);
  if (has_laws(f)) {
    describe_laws(f, results);
  } else {
    describe_integral(f, results);
  }
  if (!f.accuracy().is_unbounded) {
    results.add_number("variance", found.variance);
    describe_sobol(f.names(), found, results);
  }
  describe_names(f.names(), results);
  describe_accuracy(f.accuracy(), results);
  if (!f.accuracy().is_unbounded) {
    results.add_estimate("variance_error_estimate", found.variance_error);
    results.add_estimate("sobol_error_estimate", found.sobol_error);
  }
  results.add_warnings(found.warnings);
}

template <Real T>
void describe_outputs(const Field<T>& f, Results& results, const DescribeOutput<T>& describe) {
  if (f.outputs() == 1) return describe(f, results);
  const std::optional<Index> samples = f.output(0).accuracy().samples;
  bool share_samples = samples.has_value();
  std::vector<Results> parts(f.outputs());
  for (int k = 0; k < f.outputs(); ++k) {
    describe(f.output(k), parts[k]);
    share_samples = share_samples && f.output(k).accuracy().samples == samples;
  }
  results.add("dim", std::to_string(f.dim()), {});
  describe_names(f.names(), results);
  if (share_samples) results.add("samples", std::to_string(*samples), {});
  if (const std::optional<bool> is_met = worst_accuracy(f).tolerance_met)
    results.add("converged", *is_met ? "true" : "false", {});
  results.add_outputs(parts, f.names().outputs);
}

template <Real T>
void describe_hybrid(const HybridSolution<T>& solution, bool has_estimate, Results& results) {
  const auto& [u, conditioning] = solution;
  results.add_count("dim", u.dim());
  results.add_count("size", u.indices().size());
  describe_integral(Field<T>(u, {.warnings = conditioning.warnings()}), results);
  results.add_number("kappa", conditioning.kappa);
  results.add_estimate("gram_kappa", conditioning.gram_kappa);
  results.add_estimate("residual", conditioning.residual);
  results.add_estimate("digits_at_risk", conditioning.digits_at_risk());
  if (has_estimate) return;
  results.add_remark(
      {"error estimate",
       "none: the lines above speak only of rounding; `poisson --method hybrid` gives one"});
}

void describe_stochastic(const stochastic::RandomDiffusionSolution& solution, Results& results) {
  const stochastic::Mesh& mesh = solution.mesh;
  describe_moment("", "mean", mesh, solution.mean, results);
  describe_moment("variance_", "variance", mesh, solution.variance, results);
  results.add_box(mesh.box());
  results.add("size", std::to_string(mesh.unknowns()),
              {{"finest mesh", fmt::format("{} x {} cells", mesh.cells(0), mesh.cells(1))}});
  results.add("samples", std::to_string(solution.solves),
              {{"solves", std::to_string(solution.solves)}});
  results.add_count("unknowns", static_cast<long long>(solution.unknowns));
  results.add("eigenvalues", json_list(solution.eigenvalues), {});
  results.add(
      "captured_variance", json_number(solution.captured_variance),
      {{"modes", fmt::format("{}, with {:.1f}% of the random field's variance",
                             solution.eigenvalues.size(), 100 * solution.captured_variance)}});
  results.add_estimate("least_coefficient", solution.least_coefficient);
  results.add_warnings(solution.warnings);
}

void describe_reading(const TableReading& reading, bool with_lines, Results& results) {
  results.add_texts("x_columns", reading.inputs, with_lines);
  if (!reading.outputs.empty()) results.add_texts("y_columns", reading.outputs, with_lines);
  results.add_texts("columns_left_out", reading.left_out, with_lines && !reading.left_out.empty());
  std::vector<std::string> notes(reading.notes.size());
  std::ranges::transform(reading.notes, notes.begin(), with_flags);
  results.add_texts("notes", notes, false);
  for (const std::string& note : notes) tell("note: " + note);
}

#define INSTANTIATE(T)                                                                         \
  template void describe_values(const Settings&, const Field<T>&, const Matrix<T>&, Results&); \
  template void describe_accuracy(const Accuracy<T>&, Results&);                               \
  template void describe_integral(const Field<T>&, Results&);                                  \
  template void describe_fit(const Field<T>&, Results&);                                       \
  template void describe_outputs(const Field<T>&, Results&, const DescribeOutput<T>&);         \
  template void describe_hybrid(const HybridSolution<T>&, bool, Results&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
