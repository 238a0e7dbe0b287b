// The slope of a function near an end at which it is not zero. The rounding of its values, divided
// by the width of a tiny element, can swamp that slope, and a wider view restores it.
#pragma once

#include <functional>

#include "axis/space.hpp"

namespace hypercheb::axis {

template <Real T>
struct Slope {
  T value;
  T noise;  ///< A bound on what rounding, and any widening, did to it.
};

/// Gives `count` coefficients of a function from the place `first` on, as one row.
template <Real T>
using Coefficients = std::function<Matrix<T>(Index first, Index count)>;

/// Differentiates, at x, polynomials through the function on ever longer stretches from the nearer
/// end. It takes the last that agrees with all before it, within their noise (Lepski's rule).
/// Its values are known to `noise`, and `plain` is its own slope at x.
template <Real T>
Slope<T> widened_slope(const Space<T>& space, const Coefficients<T>& f, const T& noise, const T& x,
                       const Slope<T>& plain);

}  // namespace hypercheb::axis
