// A stochastic solution as the arrays of an artifact. docs/files.md lists them.
#pragma once

#include "artifact/artifact.hpp"
#include "hypercheb/stochastic/collocation.hpp"

namespace hypercheb {

void put_stochastic(Artifact& artifact, const stochastic::RandomDiffusionSolution& solution);
stochastic::RandomDiffusionSolution stored_stochastic(const Artifact& artifact);

}  // namespace hypercheb
