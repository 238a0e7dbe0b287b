// The problems that `assemble --problem` and studies can name.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "artifact/artifact.hpp"
#include "hypercheb/poisson/problem.hpp"

namespace hypercheb::pipeline {

template <Real T>
struct NamedProblem {
  Problem<T> problem;
  std::optional<Function<T>> exact;
  std::optional<T> exact_integral;

  /// What an artifact records, from which recorded_problem() makes the problem again. The
  /// parameter `problem` is a short name, never a path; `problem_file` is the text of a file.
  Artifact::Parameters parameters;
  std::optional<double> tolerance;
};

/// Whether `reference` is a path, and not one of the paper's functions.
bool is_problem_file(const std::string& reference);

template <Real T>
NamedProblem<T> load_problem(const std::string& reference, int dim);

template <Real T>
NamedProblem<T> recorded_problem(const Artifact& artifact, int dim);

}  // namespace hypercheb::pipeline
