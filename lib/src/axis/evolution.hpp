// The heat equation of one axis, by the trapezoidal rule on a hyperbola around the spectrum
// (Weideman and Trefethen, 2007). With θ_k = i(k + ½)h − α and z_k = (1 + sin θ_k)/t₁,
//
//   exp(σt) exp(−tL) f = Re Σ_k h cos θ_k / (π t₁) · exp(z_k t) · ((z_k − σ)M + K)⁻¹ M f
//
// for all t up to t₁. It needs no eigenvectors, so it takes any grading, and drift.
#pragma once

#include "axis/elements.hpp"

namespace hypercheb::axis {

struct Contour {
  double exponent;  ///< The rule's error is about exp(−exponent).
  double angle;     ///< α
};

/// The α that suits an axis without drift.
inline constexpr double widest_angle = 0.75;

/// About the number of shifts for times that span this ratio.
double shift_count(const Contour& contour, double log_ratio);

/// exp(σt) exp(−tL) of each load at ascending times: a row for each time, and the coefficients of
/// one load after another.
template <Real T>
Matrix<T> evolve(const Elements<T>& elements, std::span<const Load<T>> loads, const T& sigma,
                 const Vector<T>& times, const Contour& contour);

}  // namespace hypercheb::axis
