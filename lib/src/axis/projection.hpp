// Legendre coefficients of a profile. The integrals are taken panel by panel, so a coefficient is
// right even where the series is slow.
#pragma once

#include "axis/profile.hpp"

namespace hypercheb::axis {

/// Of P_0 to P_degree on the part [a, b] of the axis.
template <Real T>
Vector<T> project(const Profile<T>& f, const T& a, const T& b, int degree);

/// Whether that projection is within `tolerance` of f, relative to f's size there or its mean size.
template <Real T>
bool is_resolved(const Profile<T>& f, const T& a, const T& b, int degree, const T& tolerance);

/// On the whole axis, until the coefficients reach rounding or the highest degree.
template <Real T>
Vector<T> legendre_series(const Profile<T>& f, int highest_degree);

}  // namespace hypercheb::axis
