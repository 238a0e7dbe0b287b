// A given function of one variable, with all that a mesh or a quadrature must know of it.
#pragma once

#include <functional>
#include <limits>

#include "axis/space.hpp"
#include "hypercheb/polynomial/gauss.hpp"

namespace hypercheb::axis {

/// Takes points of the axis, and returns finite values.
template <Real T>
using Sampler = std::function<Vector<T>(const Vector<T>&)>;

/// Enough for rounding accuracy on a panel that spans two waves.
template <Real T>
inline constexpr int panel_nodes = std::numeric_limits<T>::digits > 53 ? 36 : 24;

template <Real T>
const GaussRule<T>& panel_rule();

template <Real T>
struct Profile {
  Sampler<T> sample;
  Nodes<T> panels;       ///< On each it is, to rounding, a polynomial of degree below panel_nodes.
  Nodes<T> breaks = {};  ///< Its jumps, kinks and singularities, which may be at an end.

  T least = 0;
  T magnitude = 0;       ///< The largest |f|.
  T peak = 0;            ///< Near where that is, if it was surveyed.
  T mean_magnitude = 0;  ///< The mean of |f|.
  T error = 0;           ///< The mean |error| left on panels that could not be resolved.
  T blur = 0;            ///< The part of ∫|f| that the rounding of the points leaves in doubt.

  int degree = 0;         ///< Of its pieces, if it is made of polynomials.
  Vector<T> series = {};  ///< Its Legendre coefficients on the whole axis, if they are known.

  /// Whether it is one term of a piecewise solution. Only the sum of those is smooth, so a mesh
  /// follows its panels, and does not try to resolve it.
  bool is_term = false;

  bool is_constant() const { return series.size() == 1; }
  T length() const { return panels.back() - panels.front(); }

  /// Just inside an end, so that a jump at the end itself does not count.
  T at_end(int side) const;

  /// The width of the narrowest panel that is not merely a step towards a break or an end.
  T finest_feature() const;
};

/// About the distance from an end over which a positive f doubles: 0 if it vanishes there, and at
/// most the length of the axis.
template <Real T>
T doubling_length(const Profile<T>& f, int side);

template <Real T>
Profile<T> constant_profile(const T& value, const T& lower, const T& upper);

/// A member of a space, cut off outside it, on the axis [lower, upper].
template <Real T>
Profile<T> polynomial_profile(const Space<T>& space, Vector<T> series, const T& lower,
                              const T& upper);

/// P_degree of the part [a, b] of the axis, and 0 elsewhere.
template <Real T>
Profile<T> legendre_profile(int degree, const T& a, const T& b, const T& lower, const T& upper);

/// Maps points of [−1, 1] to [a, b]. None is within rounding of an end, where f may jump.
template <Real T>
Vector<T> points_within(const Vector<T>& reference, const T& a, const T& b, const T& length);

/// The ends of panels on [a, b] that each hold at most two waves of a polynomial of this degree.
template <Real T>
Nodes<T> panels_for(int degree, const T& a, const T& b);

}  // namespace hypercheb::axis
