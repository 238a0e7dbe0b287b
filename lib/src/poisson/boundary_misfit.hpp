// How far a solution is from meeting its boundary conditions.
#pragma once

#include <vector>

#include "poisson/probes.hpp"

namespace hypercheb {

/// A point of a face at which to test its condition.
template <Real T>
struct Foot {
  Face face;
  Index row;  ///< Among the points that go with it.
  T length;   ///< A misfit in the flux acts on u over this distance.
};

/// |alpha·u + beta·∂u − data| / (|alpha| + |beta| / length) at each foot, which is in units of u.
template <Real T>
Vector<T> boundary_misfits(const Problem<T>& problem, const Solution<T>& u, const Matrix<T>& points,
                           const std::vector<Foot<T>>& feet);

/// The largest of those, with the half-width for a length, at fixed points of the faces, edges and
/// corners, and at those of `more` that are on a face.
template <Real T>
T boundary_residual(const Problem<T>& problem, const Solution<T>& u, const Matrix<T>& more);

}  // namespace hypercheb
