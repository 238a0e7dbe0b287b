// The three kinds of table in De Luigi, Dumont and Maire (2010).
#include "base/names.hpp"
#include "base/precision.hpp"
#include "experiments/errors.hpp"
#include "experiments/experiments.hpp"
#include "papers/paper_problems.hpp"
#include "study/plan.hpp"

namespace hypercheb::pipeline {
namespace {

using Paths = std::vector<std::string>;

Measurements measure_each(const Settings& /*settings*/, const Inputs& inputs) {
  Measurements all;
  for (const SavedFile& input : inputs) {
    const Measurements one = measure_file(input);
    all.values.insert(all.values.end(), one.values.begin(), one.values.end());
    all.warnings.insert(all.warnings.end(), one.warnings.begin(), one.warnings.end());
  }
  return all;
}

Paths prepare_fits(const Settings& settings, Plan& plan) {
  for (const std::string& name : settings.list("functions")) {
    find_name("function", name, paper_function_names);
  }
  return {plan.quadrature(settings)};
}

Measurements measure_fits(const Settings& settings, const Inputs& inputs) {
  const SavedFile& quadrature = inputs.at(0);
  Measurements measurements = measure_file(quadrature);
  with_precision(quadrature.precision(), [&]<Real T>() {
    const Rule<T> rule = quadrature.rules<T>().interior;
    measurements.add_count("samples", rule.size());
    add_fit_errors(measurements, rule, settings.list("functions"));
  });
  return measurements;
}

Paths prepare_solutions(const Settings& settings, Plan& plan) {
  Paths solutions;
  for (const std::string& problem : settings.list("problems")) {
    solutions.push_back(plan.solution(settings, problem));
  }
  return solutions;
}

}  // namespace

std::vector<Experiment> paper_experiments() {
  const auto prepare_size = [](const Settings& settings, Plan& plan) {
    return Paths{plan.indices(settings)};
  };
  return {{"size", index_keys(), prepare_size, measure_each},
          {"approximation", quadrature_keys({"functions"}), prepare_fits, measure_fits},
          {"poisson", quadrature_keys({"problems", "integrals"}), prepare_solutions, measure_each}};
}

}  // namespace hypercheb::pipeline
