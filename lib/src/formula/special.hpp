// The special functions of formulas. None throws: outside its domain each is NaN, and at a pole it
// is infinite. Only special.cpp sees their source, Boost.Math, which is slow to compile.
#pragma once

#include "formula/operation.hpp"
#include "hypercheb/core/real.hpp"

namespace hypercheb::formula {

/// The cost of a Bessel function grows with its order.
inline constexpr int highest_bessel_order = 200;

/// sin(x)/x.
template <Real T>
T sinc(const T& x) {
  if (x == 0) return 1;
  return isfinite(x) ? T(sin(x) / x) : T(1 / abs(x));
}

/// Γ(x) and log |Γ(x)|. Both are +∞ at 0, −1, −2, …, so that 1/Γ is 0 there.
template <Real T>
T gamma_function(const T& x);
template <Real T>
T log_gamma(const T& x);

/// Γ′/Γ.
double digamma(double x);

/// J, Y, I or K, as `kind` says, of an order that is not negative.
template <Real T>
T bessel(Operation kind, const T& order, const T& x);

}  // namespace hypercheb::formula
