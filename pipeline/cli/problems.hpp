// The problems that `assemble --problem` and studies can name.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "artifact/artifact.hpp"
#include "hypercheb/io/problem_file.hpp"

namespace hypercheb::pipeline {

/// The options' parameter `problem` is a short name, never a path; `problem_file` is the text of a
/// file. From them recorded_problem() makes the problem again.
template <Real T>
struct NamedProblem : PoissonJob<T> {
  std::optional<T> exact_integral = {};
};

/// Whether `reference` is a path, and not one of the paper's functions.
bool is_problem_file(const std::string& reference);

template <Real T>
NamedProblem<T> load_problem(const std::string& reference, int dim);

template <Real T>
NamedProblem<T> recorded_problem(const Artifact& artifact, int dim);

}  // namespace hypercheb::pipeline
