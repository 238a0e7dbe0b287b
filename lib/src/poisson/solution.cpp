#include "hypercheb/poisson/solution.hpp"

#include <algorithm>
#include <utility>

#include "base/instantiate.hpp"
#include "poisson/separated/heat_integral.hpp"

namespace hypercheb {

template <Real T>
Solution<T>::Solution(separated::HeatIntegral<T> integral)
    : Field<T>(std::make_shared<const separated::HeatIntegral<T>>(std::move(integral))) {}

template <Real T>
const Expansion<T>* Solution<T>::expansion() const {
  if (this->outputs() > 1 || this->dim() > 2 || !separated::heat_integral_of(*this)) {
    return Field<T>::expansion();
  }
  const Accuracy<T>& known = this->accuracy();
  const T tolerated = T(known.tolerance.value_or(0)) * known.magnitude.value_or(T(0));
  return &separated::heat_integral_of(*this)->polynomial(
      std::max<T>(known.error_estimate.value_or(T(0)), tolerated / 10));
}

template <Real T>
const separated::HeatIntegral<T>* Solution<T>::separated_form() const {
  return this->dim() > 2 ? separated::heat_integral_of(*this) : nullptr;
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
