// From the last attempt to a result, with its estimate and its warnings.
#pragma once

#include "poisson/separated/refinement.hpp"

namespace hypercheb::separated {

/// `features` are the problem's landmarks.
template <Real T>
PoissonResult<T> conclude(const Problem<T>& problem, const PoissonOptions<T>& options,
                          const Matrix<T>& features, const RightSide<T>& side,
                          const Attempt<T>& best);

/// Adds the warnings that came with the data, and gives u the result's accuracy.
template <Real T>
PoissonResult<T> completed(PoissonResult<T> result, const Problem<T>& problem,
                           const PoissonOptions<T>& options, const Matrix<T>& features);

}  // namespace hypercheb::separated
