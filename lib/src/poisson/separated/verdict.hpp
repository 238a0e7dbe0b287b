// From the last attempt to a result, with its estimates and its warnings.
#pragma once

#include "poisson/separated/attempt.hpp"

namespace hypercheb::separated {

/// Adds the errors of the data to the attempt's own, and judges them.
template <Real T>
Field<T> concluded(const Task<T>& task, const Attempt<T>& best);

/// Adds the warnings that came with the data, and what was asked for.
template <Real T>
Field<T> completed(const Field<T>& u, const Inputs<T>& inputs, const PoissonOptions<T>& options,
                   const Matrix<T>& features);

template <Real T>
PoissonResult<T> result_of(const Field<T>& u);

/// A warning, if two Dirichlet faces differ by more than `negligible` where they meet.
template <Real T>
std::vector<std::string> jump_doubts(const Problem<T>& problem, const T& negligible);

}  // namespace hypercheb::separated
