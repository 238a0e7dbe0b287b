// The problems that `assemble --problem` and studies can name.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "artifact/artifact.hpp"
#include "base/settings.hpp"
#include "hypercheb/io/problem_file.hpp"
#include "hypercheb/polynomial/integrals.hpp"
#include "papers/paper_problems.hpp"

namespace hypercheb::pipeline {

/// The options' parameter `problem` is a short name, never a path; `problem_file` is the text of a
/// file. From them recorded_problem() makes the problem again.
template <Real T>
struct NamedProblem : PoissonJob<T> {
  std::optional<T> exact_integral = {};
};

/// Whether `reference` is a path, and not one of the paper's functions.
bool is_problem_file(const std::string& reference);

/// Those of the spline in f2.
int read_knots(const Settings& settings);

IntegralRoute read_route(const Settings& settings);

/// The flags `integrals`, `knots` and `basis` of `assemble`. The last two are left out at their
/// defaults.
Parameters assembly_parameters(const Settings& settings);

template <Real T>
NamedProblem<T> load_problem(const std::string& reference, int dim, int knots = usual_knots);

/// The `problem` of `assemble`. The options of an equation override a file, or stand for one.
template <Real T>
PoissonJob<T> read_assembly_job(const Settings& settings, int dim, const NamedData<T>& data = {});

template <Real T>
NamedProblem<T> recorded_problem(const Artifact& artifact, int dim);

}  // namespace hypercheb::pipeline
