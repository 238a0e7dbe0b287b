// A polynomial as a diagram over Legendre series: the form in which a solver takes it as data.
#pragma once

#include <functional>

#include "tensor/diagram.hpp"
#include "tensor/train_sum.hpp"

namespace hypercheb::tensor {

template <Real T>
struct SumOfProducts {
  Diagram<T> diagram;
  Term<T> term;

  /// The factors of an axis, as columns of Legendre coefficients. If it is empty, factor k is P_k.
  std::function<Matrix<T>(int axis)> series = {};
};

/// It has an edge for each term of the sum and each link of the train.
template <Real T>
SumOfProducts<T> sum_of_products(TrainSum<T> sum);

/// Fixes the variable of `axis`, where factor f has the value values[f].
template <Real T>
void fix_axis(SumOfProducts<T>& f, int axis, const Vector<T>& values);

}  // namespace hypercheb::tensor
