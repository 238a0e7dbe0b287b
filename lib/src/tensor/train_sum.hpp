// A weighted sum of trains that share their links, and differ in their factors:
//
//   u(ξ) = constant + Σ_t weight_t Σ_paths ∏_q link weight · factor_(t, f)(ξ_q),
//
// where each factor is a Legendre series on [−1, 1].
#pragma once

#include <vector>

#include "tensor/train.hpp"
#include "tensor/variance.hpp"

namespace hypercheb::tensor {

template <Real T>
struct TrainSum {
  Train<T> train;
  Vector<T> weights;  ///< Their number is a multiple of `lanes`.
  T constant = 0;

  /// For each group of axes with the same factors: a row for each degree, and factor f of term t in
  /// column t + terms · f.
  std::vector<Matrix<T>> series;
  std::vector<int> group_of_axis;

  int dim() const { return static_cast<int>(train.size()); }
  Index terms() const { return weights.size(); }
  Index factors(int axis) const { return series[group_of_axis[axis]].cols() / terms(); }
};

/// Under the uniform measure, exactly: it sums over all pairs of terms, and of links in a layer.
template <Real T>
VarianceParts<T> variance_parts(TrainSum<T> sum);

/// About the number of multiplications that variance_parts() takes.
template <Real T>
double variance_work(const Train<T>& train, Index terms);

}  // namespace hypercheb::tensor
