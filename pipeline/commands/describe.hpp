#pragma once

#include "artifact/artifact.hpp"
#include "hypercheb/approximation/expansion.hpp"
#include "output/results.hpp"

namespace hypercheb::pipeline {

/// Adds the figures that summarise an artifact of any kind, and its warnings.
void describe_contents(const Artifact& artifact, Results& results);

/// The same for a fit whose expansion is at hand; the artifact gives the rest.
template <Real T>
void describe_fit(const Expansion<T>& f, const Artifact& artifact, Results& results);

}  // namespace hypercheb::pipeline
