// The features of a formula, under laws. A witness counts by √(ρ/ρ(mode)), which is above its
// feature's share of a root mean square, if it is the likeliest point of that feature.
#pragma once

#include <functional>

#include "approximation/train/target.hpp"

namespace hypercheb::weighted {

template <Real T>
struct LikelyErrors {
  Matrix<T> points;
  Vector<T> values;   ///< Of the formula. Like those of witnesses, they do not count as samples.
  Vector<T> errors;   ///< Without what its noise explains.
  Vector<T> weights;  ///< √(ρ/ρ(mode))
};

/// Moves the witnesses towards the medians for as long as the weighted error rises. It leaves out
/// those whose plain error is below `negligible`.
template <Real T>
LikelyErrors<T> likely_errors(const train::Target<T>& target,
                              const std::function<Vector<T>(const Matrix<T>&)>& approximation,
                              const T& negligible);

}  // namespace hypercheb::weighted
