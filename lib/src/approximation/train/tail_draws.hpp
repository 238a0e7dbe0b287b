// Draws in the joint tails of laws. A train whose pivots are all likely points extrapolates there
// along several axes at once, and its error may outgrow the fall of the density.
#pragma once

#include "approximation/train/target.hpp"
#include "sampling/random.hpp"

namespace hypercheb::train {

template <Real T>
struct TailDraws {
  Matrix<T> points;
  Vector<T> shares;  ///< The probability that each stands for, so that Σ share · g ≈ E[g].
};

/// Moves two or three coordinates of each of these draws from the laws towards a tail. There are no
/// points if no density falls off.
template <Real T>
TailDraws<T> tail_draws(const Target<T>& target, Matrix<T> typical, Random& random);

}  // namespace hypercheb::train
