// The time of the heat equation, which is the last layer of the data's train:
//
//   u(T) = exp(−TL) u₀ + ∫₀ᵀ exp(−sL) load(T − s) ds.
#pragma once

#include "poisson/separated/data/right_side.hpp"
#include "poisson/separated/hp/time_rule.hpp"
#include "tensor/train_sum.hpp"

namespace hypercheb::separated {

/// Values of s between which the load is smooth; none if there are only initial values.
template <Real T>
axis::Nodes<T> history_cuts(const std::vector<Factor<T>>& time_factors, const T& time);

/// Takes the last layer off the train of `sum`, and into the factors of the last axis. The rule's
/// last time is T itself, for the initial values.
template <Real T>
void fold_history(tensor::TrainSum<T>& sum, const std::vector<Factor<T>>& time_factors,
                  const TimeRule<T>& rule);

}  // namespace hypercheb::separated
