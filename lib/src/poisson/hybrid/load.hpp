#pragma once

#include "hypercheb/poisson/hybrid.hpp"

namespace hypercheb {

/// β(n) = ∫ f T_n − ∫_Dirichlet g ∂T_n/∂ν + ∫_other g T_n, divided by the volume. The data is
/// replaced by its fits, which are integrated exactly. `mass` is s/2.
template <Real T>
Vector<T> hybrid_load(const Problem<T>& problem, const HybridRules<T>& rules,
                      const Matrix<T>& mass);

}  // namespace hypercheb
