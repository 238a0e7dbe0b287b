// The separated solver's results as arrays of an artifact.
#pragma once

#include "artifact/artifact.hpp"
#include "hypercheb/poisson/solution.hpp"

namespace hypercheb {

inline constexpr const char* separated_kind = "separated-solution";

template <Real T>
void put_polynomial(Artifact& artifact, const Solution<T>& u);

/// From a solution of either method.
template <Real T>
Solution<T> stored_polynomial(const Artifact& artifact);

/// All of a result but u and `converged`.
template <Real T>
void put_accuracy(Artifact& artifact, const PoissonResult<T>& result);

}  // namespace hypercheb
