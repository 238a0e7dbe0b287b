// What a train misses around the features of a formula. In many dimensions no random point meets
// such a feature, and a witness gives only its height, so its volume is measured.
#pragma once

#include "approximation/train/pool.hpp"

namespace hypercheb::train {

/// The share of the features in the integrals of the error over the box.
template <Real T>
struct Missed {
  T mean = 0, root_mean_square = 0;
  Matrix<T> points;  ///< Typical of the features that move the mean or the variance too much.
};

/// Like witnesses, the values that it takes of the formula do not count as samples.
template <Real T>
Missed<T> missed_features(const Pool<T>& pool, const tensor::DenseTrain<T>& train);

}  // namespace hypercheb::train
