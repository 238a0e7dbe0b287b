#include "papers/named_problems.hpp"

#include "base/instantiate.hpp"
#include "requests/equation.hpp"

namespace hypercheb::pipeline {

bool is_problem_file(const std::string& reference) {
  return reference == "-" || reference.find_first_of("./") != std::string::npos;
}

int read_knots(const Settings& settings) {
  const int knots = settings.integer("knots", usual_knots);
  if (knots < 3 || knots > 200) settings.refuse("knots", "must be from 3 to 200");
  return knots;
}

IntegralRoute read_route(const Settings& settings) {
  return parse_integral_route(settings.text("integrals", "exact"));
}

Parameters assembly_parameters(const Settings& settings) {
  Parameters parameters{{"integrals", std::string(name(read_route(settings)))}};
  if (const int knots = read_knots(settings); knots != usual_knots)
    parameters["knots"] = std::to_string(knots);
  if (const Basis basis = read_basis(settings); basis != Basis::chebyshev)
    parameters["basis"] = name(basis);
  return parameters;
}

template <Real T>
NamedProblem<T> load_problem(const std::string& reference, int dim, int knots) {
  if (is_problem_file(reference)) return {read_problem<T>(reference, {}, dim)};
  const PaperFunction<T> solution = paper_function<T>(reference, dim, knots);
  return {{solution.problem(), {.exact = solution.value, .parameters = {{"problem", reference}}}},
          solution.integral};
}

template <Real T>
PoissonJob<T> read_assembly_job(const Settings& settings, int dim, const NamedData<T>& data) {
  const Overrides overrides = equation_overrides(settings);
  const std::string reference = settings.text("problem", "");
  if (!settings.has("problem")) return parse_problem("", overrides, dim, "problem", data);
  if (is_problem_file(reference)) return read_problem(reference, overrides, dim, data);
  if (!overrides.empty()) {
    settings.refuse(
        overrides[0].first,
        "needs a problem file; the paper's functions have no constants or other data to set");
  }
  return load_problem<T>(reference, dim, read_knots(settings));
}

template <Real T>
NamedProblem<T> recorded_problem(const Artifact& artifact, int dim) {
  const std::string& name = artifact.parameter("problem");
  const Parameters& recorded = artifact.parameters();
  if (!recorded.contains("problem_file")) {
    return load_problem<T>(name, dim, read_knots(settings_from(recorded)));
  }
  return {parse_problem<T>(artifact.parameter("problem_file"), {}, dim, artifact.path())};
}

#define INSTANTIATE(T)                                                                 \
  template NamedProblem<T> load_problem(const std::string&, int, int);                 \
  template PoissonJob<T> read_assembly_job(const Settings&, int, const NamedData<T>&); \
  template NamedProblem<T> recorded_problem(const Artifact&, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
