#include "approximation/judging.hpp"

#include <fmt/format.h>

#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "formula/compiled.hpp"

namespace hypercheb {

template <Real T>
void judge(std::string_view remedy, Accuracy<T>& accuracy) {
  const T error = accuracy.error_estimate.value(), magnitude = accuracy.magnitude.value();
  if (accuracy.tolerance) accuracy.tolerance_met = error <= T(*accuracy.tolerance) * magnitude;
  if (accuracy.tolerance_met.value_or(10 * error <= magnitude)) return;
  accuracy.warnings.push_back(fmt::format(
      "{}: the error is about {:.1e}, where |f| is up to {:.1e}; {}",
      accuracy.tolerance ? "the tolerance was not reached" : "the function is not resolved",
      static_cast<double>(error), static_cast<double>(magnitude), remedy));
}

template <Real T>
Field<T> in_basis(const Field<T>& f, Basis basis) {
  if (f.expansion()->basis() == basis) return f;
  const Expansion<T> changed = f.expansion()->in_basis(basis);
  const Matrix<T> points = f.box().from_reference(validation_points<T>(f.dim(), 0, 256));
  const T rounding = largest<T>(changed.values(points) - f.values(points));
  Accuracy<T> accuracy = f.accuracy();
  if (rounding > f.error_estimate()) {
    accuracy.error_estimate = rounding;
    if (accuracy.converged()) judge("keep the Chebyshev basis, which rounds less here", accuracy);
  }
  return Field<T>(changed, std::move(accuracy)).with_provenance(f.provenance());
}

template <Real T>
void record_formula(const Function<T>& f, Provenance& provenance) {
  if (const auto* formula = formula::formula_of(f); formula && formula->source) {
    provenance.parameters["function"] = formula->source->text();
    const NamedConstants& constants = formula->source->scope().constants;
    if (!constants.empty()) provenance.parameters["let"] = to_text(constants);
  }
}

#define INSTANTIATE(T)                                           \
  template void record_formula(const Function<T>&, Provenance&); \
  template void judge(std::string_view, Accuracy<T>&);           \
  template Field<T> in_basis(const Field<T>&, Basis);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
