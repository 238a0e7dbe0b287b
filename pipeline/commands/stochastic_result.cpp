#include "commands/stochastic_result.hpp"

#include <fmt/format.h>

#include <memory>

#include "io/stored_stochastic.hpp"

namespace hypercheb::pipeline {

using namespace stochastic;

namespace {

void add_summary(const std::string& prefix, const std::string& noun, const Mesh& mesh,
                 const EstimatedField& field, Results& results) {
  const double total = integral(mesh, field.values);
  results.add(prefix + "integral", json_number(total),
              {{"integral of the " + noun, to_text(total)}});
  results.add(prefix + "error_estimate", json_number(field.error_estimate),
              {{"error estimate, " + noun,
                fmt::format("{:.3g} (relative, in the L2 norm)", field.error_estimate)}});
}

}  // namespace

void describe_stochastic(const Artifact& artifact, Results& results) {
  const RandomDiffusionSolution solution = stored_stochastic(artifact);
  const Mesh& mesh = solution.mesh;
  add_summary("", "mean", mesh, solution.mean, results);
  add_summary("variance_", "variance", mesh, solution.variance, results);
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
}

Field<double> stochastic_field(const Artifact& artifact) {
  const auto solution =
      std::make_shared<const RandomDiffusionSolution>(stored_stochastic(artifact));
  const auto values_of = [solution](EstimatedField RandomDiffusionSolution::*field) {
    return [solution, field](const Matrix<double>& points) {
      return evaluate(solution->mesh, (*solution.*field).values, points);
    };
  };
  return {.box = solution->mesh.box(),
          .components = {{"means", "mean", values_of(&RandomDiffusionSolution::mean)},
                         {"variances", "variance", values_of(&RandomDiffusionSolution::variance)}},
          .warnings = [solution](const Matrix<double>&) { return solution->warnings; }};
}

}  // namespace hypercheb::pipeline
