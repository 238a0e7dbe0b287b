// What rounding does: to the one-dimensional integrals, and to a solution.
#include "base/precision.hpp"
#include "cli/options.hpp"
#include "experiments/errors.hpp"
#include "experiments/experiments.hpp"
#include "papers/rational_integrals.hpp"
#include "study/plan.hpp"

namespace hypercheb::pipeline {
namespace {

IntegralRoute read_route(const Settings& settings) {
  return parse_integral_route(settings.text("integrals", "exact"));
}

std::vector<std::string> check_integrals(const Settings& settings, Plan& /*plan*/) {
  read_route(settings);
  read_precision(settings);
  const int degree = settings.integer("degree");
  if (degree < 0 || degree > 256) settings.refuse("degree", "must be from 0 to 256");
  return {};
}

Measurements measure_integrals(const Settings& settings, const Inputs& /*inputs*/) {
  const IntegralErrors errors = with_precision(read_precision(settings), [&]<Real T>() {
    return errors_against_rationals(
        chebyshev_integrals<T>(settings.integer("degree"), read_route(settings)));
  });
  Measurements measurements;
  measurements.add("mass_error", errors.mass);
  measurements.add("stiffness_error", errors.stiffness);
  return measurements;
}

/// For each problem, its solution and then the same one in quad with exact integrals.
std::vector<std::string> prepare_rounding(const Settings& settings, Plan& plan) {
  Settings reference = settings.only(rule_keys());
  reference.add("precision", "quad");
  std::vector<std::string> solutions;
  for (const std::string& problem : settings.list("problems")) {
    solutions.push_back(plan.solution(settings, problem));
    solutions.push_back(plan.solution(reference, problem));
  }
  return solutions;
}

/// max |u − reference| at the probe points, with u's own coefficients evaluated in W.
template <Real W>
W distance(const SavedFile& file, const Expansion<W>& reference) {
  const Vector<W> coefficients = with_precision(file.precision(), [&]<Real T>() {
    return Vector<W>(file.hybrid_solution<T>().u.coefficients().template cast<W>());
  });
  const Expansion<W> difference(reference.indices(), coefficients - reference.coefficients(),
                                reference.box());
  return difference.values(probe_points(reference.box()))
      .cwiseAbs()
      .template maxCoeff<Eigen::PropagateNaN>();
}

Measurements measure_rounding(const Settings& /*settings*/, const Inputs& inputs) {
  Measurements measurements;
  for (std::size_t k = 0; k + 1 < inputs.size(); k += 2) {
    const std::string& name = inputs[k].artifact().parameter("problem");
    measurements.add(name + "_rounding",
                     distance(inputs[k], inputs[k + 1].hybrid_solution<Widest>().u));
    for (const Measurements::Value& value : measure_file(inputs[k + 1]).values) {
      if (value.quantity == name + "_max") {
        measurements.values.push_back({"", name + "_truncation", value.text});
      }
    }
  }
  return measurements;
}

}  // namespace

std::vector<Experiment> precision_experiments() {
  return {
      {"integrals", {"degree", "integrals", "precision"}, check_integrals, measure_integrals},
      {"rounding", quadrature_keys({"problems", "integrals"}), prepare_rounding, measure_rounding}};
}

}  // namespace hypercheb::pipeline
