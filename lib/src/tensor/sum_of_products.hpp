// A function as a diagram over piecewise polynomials: the form in which a solver takes it as data.
#pragma once

#include "tensor/diagram.hpp"
#include "tensor/train_sum.hpp"

namespace hypercheb::tensor {

template <Real T>
struct SumOfProducts {
  Diagram<T> diagram;
  Term<T> term;

  /// Factor k of an axis is row k of its series here. If this is null, it is P_k.
  const TrainSum<T>* factors = nullptr;
};

/// It has an edge for each term of the sum and each link of the train, and refers to `sum`.
template <Real T>
SumOfProducts<T> sum_of_products(const TrainSum<T>& sum);

/// Fixes the variable of `axis`, where factor f has the value values[f].
template <Real T>
void fix_axis(SumOfProducts<T>& f, int axis, const Vector<T>& values);

}  // namespace hypercheb::tensor
