// Numbers from a TrainSum. Points are count × dim, and must be inside its box.
#pragma once

#include "axis/end_slope.hpp"
#include "tensor/train_sum.hpp"

namespace hypercheb::tensor {

/// Without the constant, and with each column of `weights` in place of the sum's own.
template <Real T>
Matrix<T> weighted_values(const TrainSum<T>& sum, const Matrix<T>& points,
                          const Matrix<T>& weights);

template <Real T>
Vector<T> values(const TrainSum<T>& sum, const Matrix<T>& points) {
  return weighted_values<T>(sum, points, sum.weights).array() + sum.constant;
}

template <Real T>
struct Slopes {
  Matrix<T> values;
  Matrix<T> noise;    ///< Of each, from terms that cancel.
  Vector<T> heights;  ///< The function itself, which costs nothing more.
};

template <Real T>
Slopes<T> gradients(const TrainSum<T>& sum, const Matrix<T>& points);

template <Real T>
T mean(const TrainSum<T>& sum);

/// The mean of ∂u/∂x_axis over a face.
template <Real T>
axis::Slope<T> mean_slope(const TrainSum<T>& sum, int axis, int side);

}  // namespace hypercheb::tensor
