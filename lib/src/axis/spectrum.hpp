// The low end of the spectrum of one axis.
#pragma once

#include "axis/elements.hpp"

namespace hypercheb::axis {

template <Real T>
struct Decay {
  T rate;              ///< σ: exp(σt) exp(−tL) stays bounded.
  bool is_sharp;       ///< Whether σ is the least eigenvalue, and not just below it.
  T largest_response;  ///< max L⁻¹1; infinite unless L is positive.
};

/// The least eigenvalue, but at most `reach` over the longest mean time to leave the axis. With a
/// drift through it the eigenvalue is far above that, and exp(λt) exp(−tL) is huge on the way.
/// It errs downwards, by the part `precision` or else by rounding.
template <Real T>
Decay<T> decay(const Elements<T>& elements, double reach, double precision = 1e-3);

/// Roughly, from a few steps of inverse iteration; it is sharp if one eigenvalue is much the
/// nearest.
template <Real T>
T distance_to_spectrum(const Elements<T>& elements, const T& x);

template <Real T>
struct Modes {
  Vector<T> eigenvalues;  ///< Ascending.
  Matrix<T> series;       ///< A row for each. They are orthonormal in the form M.
};

/// The lowest `count` eigenpairs of symmetric elements, or all if there are fewer. A tiny
/// eigenvalue keeps its relative accuracy.
template <Real T>
Modes<T> lowest_modes(const Elements<T>& elements, Index count);

}  // namespace hypercheb::axis
