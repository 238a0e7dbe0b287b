#pragma once

#include "poisson/separated/modal_system.hpp"
#include "poisson/separated/right_side.hpp"

namespace hypercheb::separated {

/// The equations for polynomials of this degree on each axis.
template <Real T>
ModalSystem<T> modal_system(const Problem<T>& problem, const RightSide<T>& side, int degree);

}  // namespace hypercheb::separated
