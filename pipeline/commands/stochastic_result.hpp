// How `stochastic`, `info`, `eval` and `plot` show an artifact of the kind "stochastic".
#pragma once

#include "commands/field.hpp"
#include "output/results.hpp"

namespace hypercheb::pipeline {

void describe_stochastic(const Artifact& artifact, Results& results);

/// Its components are the mean and the variance.
Field<double> stochastic_field(const Artifact& artifact);

}  // namespace hypercheb::pipeline
