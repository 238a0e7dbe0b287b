// The heat integral of a modal system. There a factor evolves as Σ_j exp(−λ_j t) load_j φ_j(x).
#pragma once

#include "poisson/separated/spectral/modal_system.hpp"
#include "tensor/train_sum.hpp"

namespace hypercheb::separated {

/// The integral over earlier values of s than this is below rounding.
template <Real T>
T first_node() {
  return -log(-log(epsilon<T>()));
}

/// The trapezoidal rule in s ≈ ln t has this step, and `node` among its nodes.
template <Real T>
tensor::TrainSum<T> modal_integral(const ModalSystem<T>& system, const T& step,
                                   const T& node = first_node<T>());

}  // namespace hypercheb::separated
