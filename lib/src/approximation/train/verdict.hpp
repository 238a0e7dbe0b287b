// Tests a train at points that it has not seen, and says how good it is.
#pragma once

#include "approximation/train/pool.hpp"

namespace hypercheb::train {

template <Real T>
struct Checked {
  Vector<T> values;  ///< Of the train, at the whole pool.
  int first_new;     ///< The first point of the batch that the estimates of integrals rest on.
};

/// Adds a batch to the pool: `count` uniform points, half as many tilted ones unless only the bulk
/// is to be covered, and for a peaked f a quarter as many from each of the train's densities.
template <Real T>
void add_batch(Pool<T>& pool, const tensor::DenseTrain<T>& train, Index count);

/// Adds `count` points from each of the train's densities.
template <Real T>
void add_draws(Pool<T>& pool, const tensor::DenseTrain<T>& train, Index count);

/// `cause` says why the work stopped, in case that was short of the tolerance.
template <Real T>
Trained<T> judged(tensor::DenseTrain<T> train, const Pool<T>& pool, const Checked<T>& checked,
                  std::string cause);

}  // namespace hypercheb::train
