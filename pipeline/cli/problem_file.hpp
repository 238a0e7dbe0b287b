// The TOML form of a Poisson problem; docs/poisson.md describes it.
#pragma once

#include <string>

#include "cli/problems.hpp"
#include "files/toml_file.hpp"

namespace hypercheb::pipeline {

/// Refuses unknown keys first, since a misspelt `dim` would otherwise be called missing.
int problem_dim(const TomlValue& file);

/// The file's `dim`, if it has one, must be this one. `name` is what artifacts call the problem.
template <Real T>
NamedProblem<T> read_problem(const TomlValue& file, int dim, const std::string& name);

}  // namespace hypercheb::pipeline
