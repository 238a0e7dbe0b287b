// A formula such as sum(i, x[i] > 0.5) > 15 switches on a combination of jumps. A train is exactly
// right at most combinations, and wholly wrong at any that it has not met. So a small error at a
// thousand points says little, and such a train is checked at many more.
#pragma once

#include "approximation/train/pool.hpp"

namespace hypercheb::train {

template <Real T>
bool has_combinations(const Target<T>& target);

/// For a polynomial that converged on such a formula, and so has met no jump.
inline constexpr const char* unseen_combinations =
    "the formula switches on a combination of jumps that no sample has met, and the estimates "
    "leave "
    "it out; put `check_points` where it does";

template <Real T>
struct Combinations {
  Index checks = 0;   ///< None if the function is no such formula.
  T greatest = 0;     ///< The largest error at them.
  T wrong_share = 0;  ///< Of the box, where it may be wrong; with 95% confidence.
  Matrix<T> wrong_points;
};

/// Like witnesses, the values that it takes of the formula do not count as samples.
template <Real T>
Combinations<T> check_combinations(const Pool<T>& pool, const tensor::DenseTrain<T>& train);

}  // namespace hypercheb::train
