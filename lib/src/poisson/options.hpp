// What poisson() and heat() do alike with their options.
#pragma once

#include "hypercheb/poisson/poisson.hpp"
#include "hypercheb/poisson/separated.hpp"

namespace hypercheb {

/// With the defaults filled in. Options that cannot be met are an InputError.
template <Real T>
PoissonOptions<T> aims_of(const SolveOptions<T>& options);

/// Of a solution of the separated solver.
template <Real T>
Provenance recorded(const SolveOptions<T>& options);

/// Measures the distance from the exact solution, or with `up_to_constant` from the nearest shift
/// of it, and warns if that contradicts the estimate.
template <Real T>
Field<T> with_true_error(const Field<T>& u, const Function<T>& exact, const PoissonOptions<T>& aims,
                         bool up_to_constant);

}  // namespace hypercheb
