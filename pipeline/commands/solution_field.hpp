// What `eval`, `plot` and `info` do with a solution of the Poisson equation, of either method.
#pragma once

#include "commands/field.hpp"
#include "output/results.hpp"

namespace hypercheb::pipeline {

template <Real T>
Field<T> solution_field(const Artifact& artifact);

template <Real T>
void describe_separated(const Artifact& artifact, Results& results);

}  // namespace hypercheb::pipeline
