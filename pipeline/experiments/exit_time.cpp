// −Δu = 1 on the cube with u = 0 on its boundary, by each method, against the series.
#include "papers/exit_time.hpp"

#include <fmt/format.h>

#include <array>

#include "cli/options.hpp"
#include "experiments/experiments.hpp"
#include "hypercheb/poisson/separated.hpp"
#include "study/plan.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr std::array corner_digits{1, 3, 5};

Problem<double> unit_source(const Settings& settings) {
  return {Box<double>(settings.integer("dim")), 1.0};
}

HybridSolution<double> hybrid_solution(const Settings& settings, const Inputs& inputs) {
  HybridSolution<double> solution =
      solve(assemble(unit_source(settings), input_at(inputs, 0).rules<double>()));
  require_solved(solution);
  return solution;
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

/// The relative error at each of the corner_points().
Measurements measure_near_corner(const Field<double>& u, const Matrix<double>& points) {
  Measurements measurements;
  measurements.add_count("degree", u.degree());
  for (Index k = 0; k < points.rows(); ++k) {
    const Vector<double> x = points.row(k);
    const double exact = cube_exit_time(x);
    measurements.add(fmt::format("error_{}", corner_digits.at(k)), abs(u(x) - exact) / exact);
  }
  return measurements;
}

/// Each is 10^−digits from the faces x1_min and x2_min, and central on the other axes.
Matrix<double> corner_points(const Settings& settings) {
  if (settings.integer("dim") < 2) settings.refuse("dim", "must be at least 2, for a corner");
  Matrix<double> points = Matrix<double>::Zero(corner_digits.size(), settings.integer("dim"));
  for (Index k = 0; k < points.rows(); ++k)
    points.row(k).head(2).setConstant(std::pow(10, -corner_digits.at(k)) - 1);
  return points;
}

Measurements measure_corner_separated(const Settings& settings, const Inputs& /*inputs*/) {
  const Matrix<double> points = corner_points(settings);
  const auto result = solve(unit_source(settings), {settings.number("tolerance"), points});
  return measure_near_corner(result.u, points);
}

Measurements measure_corner_hybrid(const Settings& settings, const Inputs& inputs) {
  const Field<double> u = hybrid_solution(settings, inputs).field();
  Measurements measurements = measure_near_corner(u, corner_points(settings));
  measurements.add_count("size", u.expansion()->indices().size());
  return measurements;
}

Measurements measure_hybrid(const Settings& settings, const Inputs& inputs) {
  const HybridSolution<double> solution = hybrid_solution(settings, inputs);
  Measurements measurements = measure_at_centre(assess(unit_source(settings), solution.u));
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
           always({"size", "centre", "centre_error", "relative_estimate"})},
          {"corner-separated",
           {"dim", "tolerance"},
           {},
           measure_corner_separated,
           always({"degree", "error_1", "error_3", "error_5"})},
          {"corner-hybrid", rule_keys(), prepare, measure_corner_hybrid,
           always({"degree", "size", "error_1", "error_3", "error_5"})}};
}

}  // namespace hypercheb::pipeline
