// The time of the heat equation, which is the last layer of the data's train:
//
//   u(T) = exp(−TL) u₀ + ∫₀ᵀ exp(−sL) load(T − s) ds.
#pragma once

#include "poisson/separated/data/right_side.hpp"
#include "poisson/separated/hp/time_rule.hpp"
#include "tensor/train_sum.hpp"

namespace hypercheb::separated {

/// A rule in s, whose last node is T itself, for the initial values.
template <Real T>
struct History {
  TimeRule<T> rule;

  /// T − s at the other nodes. Each half of the interval is measured from its own end, since T − s
  /// would round away a short pulse at the start.
  Vector<T> load_times;
};

/// `ends` are those of panels in s that suit the evolved factors. They are cut further for the
/// load.
template <Real T>
History<T> history_of(const std::vector<Factor<T>>& time_factors, const axis::Nodes<T>& ends,
                      int points);

/// Data that changed a time s before the end has left a layer of the width √s, at unit diffusion.
template <Real T>
T youngest_layer(const std::vector<Factor<T>>& time_factors, const T& time);

/// Takes the last layer off the train of `sum`, and into the factors of the last axis.
template <Real T>
void fold_history(tensor::TrainSum<T>& sum, const std::vector<Factor<T>>& time_factors,
                  const History<T>& history);

}  // namespace hypercheb::separated
