// From the last attempt to a result, with its estimate and its warnings.
#pragma once

#include "poisson/separated/refinement.hpp"

namespace hypercheb::separated {

/// `features` are the problem's landmarks.
template <Real T>
PoissonResult<T> conclude(const Problem<T>& problem, const PoissonOptions<T>& options,
                          const Matrix<T>& features, const RightSide<T>& side,
                          const Attempt<T>& best);

}  // namespace hypercheb::separated
