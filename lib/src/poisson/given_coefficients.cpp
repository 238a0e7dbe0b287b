#include "poisson/given_coefficients.hpp"

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "field/as_data.hpp"

namespace hypercheb {

template <Real T>
CoefficientDoubts coefficient_doubts(const Problem<T>& problem, const T& relative_estimate) {
  std::vector<Datum<T>> coefficients{problem.varying_reaction};
  append_all(coefficients, problem.diffusion);
  append_all(coefficients, problem.drift);
  CoefficientDoubts doubts;
  for (const Datum<T>& coefficient : coefficients) {
    const Inheritance<T> inherited =
        inheritance<T>(coefficient, problem.box.lower(), problem.box.upper());
    append_new(doubts.warnings, inherited.warnings);
    if (inherited.error == 0) continue;
    const T size = field_of<T>(coefficient)->accuracy().magnitude.value_or(T(0));
    const T relative = inherited.error / std::max(size, inherited.error);
    doubts.relative_error = std::max(doubts.relative_error, static_cast<double>(relative));
    if (relative > relative_estimate)
      append_new(doubts.warnings, {uncounted_error(inherited.error)});
  }
  return doubts;
}

template <Real T>
Field<T> with_coefficient_doubts(const Field<T>& u, const Problem<T>& problem) {
  Accuracy<T> accuracy = u.accuracy();
  const T size = accuracy.magnitude.value_or(T(0));
  const CoefficientDoubts doubts =
      coefficient_doubts<T>(problem, size > 0 ? T(u.error_estimate() / size) : T(1));
  if (doubts.warnings.empty()) return u;
  append_new(accuracy.warnings, doubts.warnings);
  if (accuracy.tolerance && doubts.relative_error > *accuracy.tolerance)
    accuracy.tolerance_met = false;
  return u.with_accuracy(std::move(accuracy));
}

#define INSTANTIATE(T)                                                        \
  template CoefficientDoubts coefficient_doubts(const Problem<T>&, const T&); \
  template Field<T> with_coefficient_doubts(const Field<T>&, const Problem<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
