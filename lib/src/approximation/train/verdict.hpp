// Tests a train at points that it has not seen, and says how good it is.
#pragma once

#include "approximation/train/pool.hpp"
#include "approximation/validation.hpp"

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
                  const std::string& cause);

/// What the errors that were seen are multiplied by: more than 1 if the checks are few. A train's
/// error is less even than a sparse fit's, so it gets twice as much.
template <Real T>
T allowance(const Pool<T>& pool) {
  return pool.target().is_costly ? T(2 * few_checks_allowance(pool.checking_samples() / 2)) : T(1);
}

}  // namespace hypercheb::train
