// Interpolation of a datum on ever finer tensor grids.
#pragma once

#include "formula/witnesses.hpp"
#include "poisson/separated/data_fit.hpp"

namespace hypercheb::separated {

/// What is known of a datum before the grids. None of them may contradict it.
template <Real T>
struct Evidence {
  formula::Witnesses<T> witnesses;
  Matrix<T> points;  ///< Every earlier sample.
  Vector<T> values;
};

/// Improves on `best`, which ran out of samples.
template <Real T>
void fit_on_grids(const Function<T>& f, const AdaptiveOptions<T>& options,
                  const Evidence<T>& evidence, bool is_source, DataFit<T>& best);

}  // namespace hypercheb::separated
