#pragma once

#include "poisson/hybrid/load.hpp"

namespace hypercheb {

/// Throws an InputError unless the problem has a meaning, and the rules are for its dimension.
template <Real T>
void require_rules(const Problem<T>& problem, const HybridRules<T>& rules);

/// The system from its ingredients, wherever they were computed. It checks none of them.
template <Real T>
HybridSystem<T> assemble_from(const Problem<T>& problem, const IndexSet& indices,
                              const DatumFits<T>& fits, const BasisIntegrals<T>& integrals);

}  // namespace hypercheb
