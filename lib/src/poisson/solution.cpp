#include "hypercheb/poisson/solution.hpp"

#include <utility>

#include "base/instantiate.hpp"
#include "poisson/separated/heat_form.hpp"

namespace hypercheb {

template <Real T>
Solution<T>::Solution(separated::HeatIntegral<T> integral)
    : Field<T>(std::make_shared<const separated::HeatForm<T>>(std::move(integral))) {}

template <Real T>
const separated::HeatIntegral<T>* Solution<T>::separated_form() const {
  const auto* heat = dynamic_cast<const separated::HeatForm<T>*>(&this->form());
  return heat ? &heat->integral() : nullptr;
}

template <Real T>
Field<T> PoissonResult<T>::field() const {
  Accuracy<T> accuracy = u.accuracy();
  accuracy.error_estimate = error_estimate;
  accuracy.magnitude = magnitude;
  accuracy.tolerance_met = converged;
  accuracy.mean_error_estimate = mean_error_estimate;
  accuracy.boundary_residual = boundary_residual;
  accuracy.samples = samples;
  accuracy.warnings = warnings;
  return u.with_accuracy(std::move(accuracy));
}

#define INSTANTIATE(T)        \
  template class Solution<T>; \
  template struct PoissonResult<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
