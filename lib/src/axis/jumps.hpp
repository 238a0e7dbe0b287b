// What rounding does to a jump: it is located only to neighbouring numbers.
#pragma once

#include "axis/profile.hpp"

namespace hypercheb::axis {

/// The values just below and just above x.
template <Real T>
Vector<T> values_beside(const Profile<T>& f, const T& x) {
  const T step = 4 * spacing(x, f.length());
  return f.sample(
      Vector<T>{{std::max<T>(x - step, f.panels.front()), std::min<T>(x + step, f.panels.back())}});
}

/// How far a breakpoint may be from the one that was meant. A number whose last twelve bits are 0
/// is taken to be exact.
template <Real T>
T misplacement(const T& x) {
  using std::floor;
  const T gap = abs(x - x * (1 - epsilon<T>() / 2));
  if (gap == 0) return 0;
  const T blocks = x / gap / 4096;
  return floor(blocks) == blocks ? T(0) : gap;
}

/// The part of ∫|f| that the rounding of its jumps leaves in doubt.
template <Real T>
T misplaced_part(const Profile<T>& f) {
  T mass = 0;
  for (const T& x : f.breaks) {
    if (x <= f.panels.front() || x >= f.panels.back()) continue;
    const Vector<T> sides = values_beside(f, x);
    mass += abs(sides[1] - sides[0]) * misplacement(x);
  }
  return mass > 0 && f.mean_magnitude > 0 ? mass / (f.mean_magnitude * f.length()) : T(0);
}

}  // namespace hypercheb::axis
