#pragma once

#include "poisson/separated/heat_integral.hpp"

namespace hypercheb::separated {

/// One polynomial for a solution in one or two dimensions: its Legendre series, with the highest
/// degrees damped. The degree doubles until it is within `error` of u in the covered part of the
/// box, or reaches 1024 (512 in quad).
template <Real T>
Expansion<T> nearest_polynomial(const HeatIntegral<T>& u, const T& error);

}  // namespace hypercheb::separated
