// Finds the panels and the breaks of a function of one variable, from its samples.
#pragma once

#include "axis/profile.hpp"

namespace hypercheb::axis {

template <Real T>
struct Hints {
  Nodes<T> breaks = {};     ///< Those that are known.
  Nodes<T> witnesses = {};  ///< Points at and around each feature that samples might miss.

  /// A bound on the rounding error of a sample, if there is one.
  std::function<T(const T&)> noise = {};
};

/// Splits panels until each is resolved. Where the defect falls only as a low power of the width
/// there is a break, and the survey starts again with a node on it.
template <Real T>
Profile<T> survey(Sampler<T> sample, const T& lower, const T& upper, const Hints<T>& hints = {});

}  // namespace hypercheb::axis
