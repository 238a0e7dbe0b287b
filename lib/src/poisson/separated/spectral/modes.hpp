// The Galerkin eigenproblem of −d²/dx² on [−1, 1], on all polynomials up to a degree.
#pragma once

#include "axis/elements.hpp"

namespace hypercheb::separated {

using axis::Ends;

/// Eigenpairs (λ_j, φ_j), orthonormal under dx/2, with φ_j(1) ≥ 0. Each λ_j has full relative
/// accuracy.
template <Real T>
struct Modes {
  Vector<T> eigenvalues;  ///< The first is the least: exactly 0 between Neumann ends.
  Matrix<T> shapes;       ///< φ_j = Σ_k shapes(k, j) P_k
  Matrix<T> end_loads;    ///< (j, end): what g = 1 at that end adds to the load of φ_j.
};

/// At each end neither alpha nor beta is negative, and their sum is 1.
template <Real T>
Modes<T> axis_modes(const Ends<T>& ends, int degree);

/// On a ring, the even modes are those of Neumann ends, and the odd ones those of Dirichlet ends.
template <Real T>
Modes<T> periodic_modes(int degree);

}  // namespace hypercheb::separated
