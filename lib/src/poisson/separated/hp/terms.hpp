// The solution on given meshes, as a sum of terms.
#pragma once

#include "poisson/separated/attempt.hpp"
#include "poisson/separated/hp/layout.hpp"
#include "tensor/train_sum.hpp"

namespace hypercheb::separated {

template <Real T>
struct Terms {
  tensor::TrainSum<T> sum;
  Response<T> response;

  /// How many times cancellation among the eigenvalues magnifies rounding.
  T condition = 1;

  /// If L1 = 0: how fast the data would make u drift. The sum is the solution without that.
  std::optional<T> defect = {};
};

/// `meshes` has one for each group. A resonance is an InputError.
template <Real T>
Terms<T> solution_terms(const Task<T>& task, const Layout<T>& layout,
                        const std::vector<Nodes<T>>& meshes, const Resolution& resolution);

}  // namespace hypercheb::separated
