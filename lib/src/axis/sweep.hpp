// Solves (zM + K) u = load for many complex z, in time linear in the number of elements.
//
// On an element the unknowns are the left value, the increment d across it, and the bubbles
// (P_(k−2) − P_k)/√(4k − 2). Eliminating the bubbles leaves the two rows
//
//   s_L u_L − k_L d = f_L,    s_R u_R + k_R d = f_R,
//
// where s is the form applied to the constant 1. An assembled matrix would round s away beside
// k ≈ 1/h; the sweep never adds the two, so elements may differ in size by any factor.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "hypercheb/core/real.hpp"

namespace hypercheb::axis {

template <Real T>
struct Forms {
  int degree;

  /// A square block for each element, side by side. Its rows are tested with the left hat, the
  /// right hat and the bubbles, and its columns are the unknowns.
  Matrix<T> mass, stiffness;
  std::vector<int> bandwidths;  ///< Among the bubbles of each element.

  /// κ in a ∂u/∂ν + κu = g at each end. Infinity stands for u = g.
  std::array<T, 2> conductances;
  bool is_periodic;

  Index elements() const { return std::ssize(bandwidths); }
  Index size() const { return mass.cols(); }
};

template <Real T>
struct Load {
  Matrix<T> moments;           ///< A column for each element, with the rows of its block.
  std::array<T, 2> ends = {};  ///< g at each.
};

/// A row for each shift: its real part, and its imaginary part.
template <Real T>
using Shifts = Eigen::Matrix<T, Eigen::Dynamic, 2>;

template <Real T>
struct Resolvents {
  /// Rows 2k and 2k + 1 are the real and imaginary parts for shift k. Each load has forms.size()
  /// columns, of Legendre coefficients.
  Matrix<T> series;

  /// For each real shift, whether all pivots are positive: whether −z is below every eigenvalue.
  Vector<int> is_definite;
};

/// Fills in the shifts from `first` on, and `count` of them.
template <Real T>
void sweep(const Forms<T>& forms, const Shifts<T>& shifts, std::span<const Load<T>> loads,
           Index first, Index count, Resolvents<T>& result);

}  // namespace hypercheb::axis
