// The three kinds of table in De Luigi, Dumont and Maire (2010).
#include "base/names.hpp"
#include "base/precision.hpp"
#include "experiments/errors.hpp"
#include "experiments/experiments.hpp"
#include "papers/named_problems.hpp"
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
  read_knots(settings);
  return {plan.quadrature(settings)};
}

Measurements measure_fits(const Settings& settings, const Inputs& inputs) {
  const SavedFile& quadrature = input_at(inputs, 0);
  Measurements measurements = measure_file(quadrature);
  with_precision(quadrature.precision(), [&]<Real T>() {
    const Rule<T> rule = quadrature.rules<T>().interior;
    measurements.add_count("samples", rule.size());
    add_fit_errors(measurements, rule, settings);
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

Yield fit_yield(const Settings& settings) {
  return Yield{{"size", "samples", "gram_kappa"}}.add_each(settings.list("functions"),
                                                           error_suffixes);
}

Yield solution_yield(const Settings& settings) {
  const std::vector<std::string> names = problem_names(settings);
  const std::vector<std::string> problems = settings.list("problems");
  std::vector<std::string> from_files;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (is_problem_file(problems[k])) from_files.push_back(names[k]);
  }
  return Yield{{"size", "kappa", "gram_kappa", "digits_at_risk"}}
      .add_each(names, error_suffixes)
      .add_each(names, {"residual"})
      .add_each(from_files, {"value_half", "value_zero", "kappa", "digits_at_risk"});
}

}  // namespace

std::vector<Experiment> paper_experiments() {
  const auto prepare_size = [](const Settings& settings, Plan& plan) {
    return Paths{plan.indices(settings)};
  };
  return {{"size", index_keys(), prepare_size, measure_each, always({"size"})},
          {"approximation", quadrature_keys({"functions", "knots"}), prepare_fits, measure_fits,
           fit_yield},
          {"poisson", solution_keys(), prepare_solutions, measure_each, solution_yield}};
}

}  // namespace hypercheb::pipeline
