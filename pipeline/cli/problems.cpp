#include "cli/problems.hpp"

#include "base/instantiate.hpp"
#include "cli/problem_file.hpp"
#include "papers/paper_problems.hpp"

namespace hypercheb::pipeline {

bool is_problem_file(const std::string& reference) {
  return reference == "-" || reference.find_first_of("./") != std::string::npos;
}

template <Real T>
NamedProblem<T> load_problem(const std::string& reference, int dim) {
  if (is_problem_file(reference)) {
    return read_problem<T>(read_toml(reference), dim, std::filesystem::path(reference).stem());
  }
  const PaperFunction<T> solution = paper_function<T>(reference, dim);
  return {solution.problem(), solution.value, solution.integral, {{"problem", reference}}};
}

template <Real T>
NamedProblem<T> recorded_problem(const Artifact& artifact, int dim) {
  const std::string& name = artifact.parameter("problem");
  if (!artifact.parameters().contains("problem_file")) return load_problem<T>(name, dim);
  return read_problem<T>(parse_toml(artifact.parameter("problem_file"), artifact.path()), dim,
                         name);
}

#define INSTANTIATE(T)                                            \
  template NamedProblem<T> load_problem(const std::string&, int); \
  template NamedProblem<T> recorded_problem(const Artifact&, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
