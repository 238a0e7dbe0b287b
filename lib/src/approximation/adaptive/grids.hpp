// Interpolation on ever finer tensor grids. In two or three variables, a function that needs many
// samples needs most of a grid, where cosine transforms are faster and round less.
#pragma once

#include "approximation/adaptive/adaptation.hpp"

namespace hypercheb {

/// What is known of a function before the grids. None of them may contradict it.
template <Real T>
struct Evidence {
  const formula::Witnesses<T>& witnesses;
  Matrix<T> points;  ///< The earlier samples.
  Vector<T> values;
};

/// Improves on `best`, and adds to its samples up to those of the options.
template <Real T>
void fit_on_grids(const Function<T>& f, const AdaptiveOptions<T>& options,
                  const Evidence<T>& evidence, Aim aim, Adapted<T>& best);

}  // namespace hypercheb
