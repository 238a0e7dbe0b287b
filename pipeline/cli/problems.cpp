#include "cli/problems.hpp"

#include "base/instantiate.hpp"
#include "papers/paper_problems.hpp"

namespace hypercheb::pipeline {

bool is_problem_file(const std::string& reference) {
  return reference == "-" || reference.find_first_of("./") != std::string::npos;
}

template <Real T>
NamedProblem<T> load_problem(const std::string& reference, int dim) {
  if (is_problem_file(reference)) return {read_problem<T>(reference, {}, dim)};
  const PaperFunction<T> solution = paper_function<T>(reference, dim);
  return {{solution.problem(), {.exact = solution.value, .parameters = {{"problem", reference}}}},
          solution.integral};
}

template <Real T>
NamedProblem<T> recorded_problem(const Artifact& artifact, int dim) {
  const std::string& name = artifact.parameter("problem");
  if (!artifact.parameters().contains("problem_file")) return load_problem<T>(name, dim);
  return {parse_problem<T>(artifact.parameter("problem_file"), {}, dim, artifact.path())};
}

#define INSTANTIATE(T)                                            \
  template NamedProblem<T> load_problem(const std::string&, int); \
  template NamedProblem<T> recorded_problem(const Artifact&, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
