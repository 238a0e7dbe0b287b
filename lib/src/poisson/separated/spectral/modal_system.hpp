// The Galerkin equations on the full tensor space, in the basis of products of each axis's modes.
// There they are diagonal: (reaction + Σ_q λ_(j_q) / h_q²) u_j = load_j, with h the half-widths.
#pragma once

#include <utility>
#include <vector>

#include "hypercheb/approximation/expansion.hpp"
#include "poisson/separated/spectral/modes.hpp"
#include "tensor/train.hpp"

namespace hypercheb::separated {

template <Real T>
struct ModalSystem {
  Box<T> box;
  T reaction;
  std::vector<Modes<T>> modes;  ///< One for each distinct pair of ends, all of one degree.
  std::vector<int> modes_of_axis;
  tensor::Train<T> train;        ///< The load.
  std::vector<Matrix<T>> loads;  ///< For each axis, the factors of the train (modes × factors).

  int dim() const { return box.dim(); }
  int degree() const { return static_cast<int>(modes[0].eigenvalues.size()) - 1; }
  const Matrix<T>& shapes(int axis) const { return modes[modes_of_axis[axis]].shapes; }

  /// On the axis's own interval.
  Vector<T> eigenvalues(int axis) const {
    return modes[modes_of_axis[axis]].eigenvalues / box.half_width(axis) / box.half_width(axis);
  }

  /// Whether the constant is a null vector, as with pure Neumann data. A solver leaves it out.
  bool is_singular() const;

  /// The load of the product of the first modes, which in a singular system is the constant 1.
  T first_load() const;

  /// The least eigenvalue of the whole operator other than 0, and the greatest. Throws an
  /// InputError if T cannot hold them.
  std::pair<T, T> eigenvalue_range() const;
};

/// The solution with all (degree + 1)^dim coefficients.
template <Real T>
Expansion<T> tensor_solution(const ModalSystem<T>& system);

}  // namespace hypercheb::separated
