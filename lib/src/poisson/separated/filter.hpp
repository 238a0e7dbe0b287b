#pragma once

#include "hypercheb/core/real.hpp"

namespace hypercheb::separated {

/// A singular edge leaves an oscillation of a polynomial's highest degrees all over the box, which
/// falls only as a power of the degree. With its Legendre coefficients damped by these factors, a
/// smooth step down at 0.7 of the degree, the error away from the edge falls exponentially. Degrees
/// below an eighth of the highest change by less than the part `floor`.
template <Real T>
Vector<T> filter_window(int degree, const T& floor) {
  using std::erfc;
  const T middle = T(0.7), steepness = sqrt(-log(floor)) / (middle - T(0.125));
  return Vector<T>::NullaryExpr(
      degree + 1, [&](Index k) -> T { return erfc(steepness * (T(k) / T(degree) - middle)) / 2; });
}

}  // namespace hypercheb::separated
