// How far a solution is from meeting its boundary conditions.
#pragma once

#include "poisson/probes.hpp"

namespace hypercheb {

/// The largest |alpha·u + beta·∂u − data| / (|alpha| + |beta| / ℓ), which is in units of u, at
/// fixed points of the faces, edges and corners, and at those of `more` that are on a face. A
/// misfit in the flux acts on u over the distance ℓ, which is `reach` times the half-width.
template <Real T>
T boundary_residual(const Problem<T>& problem, const Field<T>& u, const Matrix<T>& more,
                    const T& reach = T(1));

}  // namespace hypercheb
