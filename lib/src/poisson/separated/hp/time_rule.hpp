// Rules for an integral over t of evolved factors. Such an integrand is smooth in ln t, apart from
// the fronts that a drift carries.
#pragma once

#include "axis/space.hpp"

namespace hypercheb::separated {

/// The variable s(t) in which the integrand varies evenly:
///
///   s = ln t / step + (2√Pe / front) asinh √(κt / Pe).
///
/// A front has the width 1/√(κt) in ln t, until it has crossed the axis at κt = Pe.
struct Pace {
  double step;
  double front;
  double log_drift_rate;  ///< ln κ
  double peclet;          ///< 0 for no drift.
};

/// For an error of exp(−exponent), where a product of many factors is steeper than one.
Pace pace_for(double exponent, int dim, double log_drift_rate, double peclet);

template <Real T>
struct TimeRule {
  Vector<T> times;  ///< Ascending.
  Vector<T> weights;

  /// The weight of all earlier times. Over it the factors take one implicit Euler step, which holds
  /// the impulse that the data of a face gives at t = 0.
  T rest;
};

/// The trapezoidal rule in s, from `first` to beyond `last`.
template <Real T>
TimeRule<T> trapezoidal_rule(const T& first, const T& last, const Pace& pace);

/// The ends of panels from about `first` to exactly `last`, each of which so many Gauss points
/// serve.
template <Real T>
axis::Nodes<T> panel_ends(const T& first, const T& last, const Pace& pace, int points);

/// Gauss rules on those.
template <Real T>
TimeRule<T> gauss_panels(axis::Nodes<T> ends, int points);

}  // namespace hypercheb::separated
