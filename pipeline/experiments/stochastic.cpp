// The parts of Bieri's method, each alone: point counts, eigenvalues, cubature and the elements.
#include <fmt/format.h>

#include "experiments/experiments.hpp"
#include "papers/bieri_examples.hpp"

namespace hypercheb::pipeline {

using namespace stochastic;

namespace {

SmolyakDefinition read_rule(const Settings& settings, int level) {
  return {parse_law(settings.text("law")), settings.integer("modes"), level,
          settings.number("growth", 1)};
}

Measurements measure_points(const Settings& settings, const Inputs& /*inputs*/) {
  const SmolyakCounts counts = count_points(read_rule(settings, settings.integer("level")));
  Measurements measurements;
  for (const auto& [quantity, count] : {std::pair("points", counts.distinct),
                                        {"with_repeats", counts.with_repeats},
                                        {"full_tensor", counts.full_tensor}}) {
    if (count < 0x1p53) {
      measurements.add_count(quantity, static_cast<long long>(count));
    } else {
      measurements.add(quantity, count);
    }
  }
  return measurements;
}

Measurements measure_eigenpairs(const Settings& settings, const Inputs& /*inputs*/) {
  const Covariance covariance{parse_kernel(settings.text("covariance")),
                              settings.number("correlation_length", 1)};
  const KarhunenLoeve expansion(covariance, Box<double>(2), settings.integer("modes"));
  Measurements measurements;
  for (int m = 0; m < expansion.size(); ++m) {
    const std::string row = fmt::format("mode={}", m + 1);
    measurements.add("eigenvalue", expansion.eigenvalues()[m], row);
    measurements.add("sup_norm", expansion.sup_norm(m), row);
  }
  return measurements;
}

/// The rate is r in error ~ points^(−r), from one level to the next.
Measurements measure_cubature(const Settings& settings, const Inputs& /*inputs*/) {
  const SmolyakDefinition top = read_rule(settings, settings.integer("top_level"));
  const Vector<double> gamma = bieri::amplitudes(top.dim);
  const bieri::TestIntegral test = top.law == Law::uniform
                                       ? bieri::uniform_integral(settings.number("offset"), gamma)
                                       : bieri::normal_integral(gamma);
  Measurements measurements;
  double last_error = 0, last_size = 0;
  for (int level = 0; level <= top.level; ++level) {
    const SmolyakRule rule(read_rule(settings, level));
    const double error = abs(test.exact - rule.mean(test.integrand));
    const auto size = static_cast<double>(rule.size());
    const std::string row = fmt::format("level={}", level);
    measurements.add_count("points", rule.size(), row);
    measurements.add("exact", test.exact, row);
    measurements.add("error", error, row);
    if (level > 0) measurements.add("rate", log(last_error / error) / log(size / last_size), row);
    last_error = error;
    last_size = size;
  }
  return measurements;
}

Measurements measure_elements(const Settings& settings, const Inputs& /*inputs*/) {
  const Mesh mesh(Box<double>(2), settings.integer("level"));
  const DiffusionSolution solution =
      solve(bieri::benchmark(), mesh,
            {parse_preconditioner(settings.text("preconditioner", "wavelets"))});
  const ErrorNorms errors = error_norms(mesh, solution.values, bieri::benchmark_solution());
  Measurements measurements;
  measurements.add_count("unknowns", mesh.unknowns());
  measurements.add_count("steps", solution.iterations);
  measurements.add("h1_error", errors.h1);
  measurements.add("l2_error", errors.l2);
  return measurements;
}

/// The vertex values, by rows of one x₁, as a contour plot takes them.
void add_field(Measurements& measurements, const std::string& quantity, const Mesh& mesh,
               const Vector<double>& u) {
  const Vector<double> x1 = mesh.coordinates(0), x2 = mesh.coordinates(1);
  for (Index i = 0; i < x1.size(); ++i) {
    for (Index j = 0; j < x2.size(); ++j) {
      measurements.add(quantity, u[mesh.vertex(i, j)], fmt::format("x1={} x2={}", x1[i], x2[j]));
    }
  }
}

Measurements measure_fields(const Settings& settings, const Inputs& /*inputs*/) {
  const int level = settings.integer("level");
  const RandomDiffusionSolution random =
      solve(bieri::example(), {.modes = settings.integer("modes"), .level = level});
  const Mesh& mesh = random.mesh;
  Measurements measurements;
  add_field(measurements, "benchmark", mesh,
            solve(bieri::benchmark(), mesh, {Preconditioner::wavelets}).values);
  add_field(measurements, "mean", mesh, random.mean.values);
  add_field(measurements, "variance", mesh, random.variance.values);
  return measurements;
}

}  // namespace

std::vector<Experiment> stochastic_experiments() {
  return {{"smolyak-points",
           {"law", "modes", "level", "growth"},
           {},
           measure_points,
           always({"points", "with_repeats", "full_tensor"})},
          {"eigenpairs",
           {"covariance", "correlation_length", "modes"},
           {},
           measure_eigenpairs,
           always({"eigenvalue", "sup_norm"}, {"mode"})},
          {"smolyak-cubature",
           {"law", "modes", "offset", "top_level", "growth"},
           {},
           measure_cubature,
           always({"points", "exact", "error", "rate"}, {"level"})},
          {"wavelet-elements",
           {"level", "preconditioner"},
           {},
           measure_elements,
           always({"unknowns", "steps", "h1_error", "l2_error"})},
          {"stochastic-fields",
           {"modes", "level"},
           {},
           measure_fields,
           always({"benchmark", "mean", "variance"}, {"x1", "x2"})}};
}

}  // namespace hypercheb::pipeline
