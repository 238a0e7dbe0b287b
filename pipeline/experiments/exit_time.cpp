// −Δu = 1 on the cube with u = 0 on its boundary, by each method, against the series.
#include "papers/exit_time.hpp"

#include "cli/options.hpp"
#include "experiments/experiments.hpp"
#include "hypercheb/poisson/separated.hpp"
#include "study/plan.hpp"

namespace hypercheb::pipeline {
namespace {

Problem<double> unit_source(const Settings& settings) {
  return {Box<double>(settings.integer("dim")), 1.0};
}

Measurements measure_at_centre(const PoissonResult<double>& result) {
  const Vector<double> centre = Vector<double>::Zero(result.u.dim());
  const double value = result.u(centre), exact = cube_exit_time(centre);
  Measurements measurements;
  measurements.add("centre", value);
  measurements.add("centre_error", abs(value - exact) / exact);
  measurements.add("relative_estimate", result.error_estimate / exact);
  return measurements;
}

Measurements measure_separated(const Settings& settings, const Inputs& /*inputs*/) {
  PoissonOptions<double> options;
  options.tolerance = settings.number("tolerance", options.tolerance);
  const PoissonResult<double> result = solve(unit_source(settings), options);
  Measurements measurements = measure_at_centre(result);
  measurements.add_count("degree", result.u.degree());
  measurements.warnings = result.warnings;
  return measurements;
}

Measurements measure_hybrid(const Settings& settings, const Inputs& inputs) {
  const Problem<double> problem = unit_source(settings);
  const HybridSolution<double> solution = solve(assemble(problem, inputs.at(0).rules<double>()));
  require_solved(solution);
  Measurements measurements = measure_at_centre(assess(problem, solution.u));
  measurements.add_count("size", solution.u.indices().size());
  return measurements;
}

}  // namespace

std::vector<Experiment> exit_time_experiments() {
  const auto prepare = [](const Settings& settings, Plan& plan) {
    return std::vector{plan.quadrature(settings)};
  };
  return {{"exit-time-separated",
           {"dim", "tolerance"},
           {},
           measure_separated,
           always({"degree", "centre", "centre_error", "relative_estimate"})},
          {"exit-time-hybrid", rule_keys(), prepare, measure_hybrid,
           always({"size", "centre", "centre_error", "relative_estimate"})}};
}

}  // namespace hypercheb::pipeline
