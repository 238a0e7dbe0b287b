#include "poisson/options.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "field/rounding.hpp"
#include "poisson/probes.hpp"

namespace hypercheb {

template <Real T>
PoissonOptions<T> aims_of(const SolveOptions<T>& options) {
  if (options.max_samples.value_or(1) < 1) throw InputError("`max_samples` must be at least 1");
  if (options.check_rounding) require_wider<T>();
  return {options.tolerance.value_or(options.set ? poor_error : default_tolerance<T>),
          options.check_points, options.max_samples, options.fluxes};
}

template <Real T>
Provenance recorded(const SolveOptions<T>& options) {
  Parameters parameters = options.parameters;
  parameters["tolerance"] = to_text(aims_of(options).tolerance);
  return {std::move(parameters)};
}

template <Real T>
Field<T> with_true_error(const Field<T>& u, const Function<T>& exact, const PoissonOptions<T>& aims,
                         bool up_to_constant) {
  const Matrix<T> points = probes(u.box(), aims.check_points);
  const Vector<T> errors = u.values(points) - exact.values(points);
  const T error = up_to_constant ? T((errors.maxCoeff() - errors.minCoeff()) / 2)
                                 : errors.cwiseAbs().maxCoeff();
  Accuracy<T> accuracy = u.accuracy();
  accuracy.true_error = error;
  const T tolerated = T(aims.tolerance) * accuracy.magnitude.value();
  if (!(error <= 10 * std::max(u.error_estimate(), tolerated))) {
    accuracy.warnings.insert(
        accuracy.warnings.begin(),
        "the true error is far above the estimate. Check that the exact solution meets the "
        "boundary conditions and the equation, as in -Laplace(u) + c*u = f with that sign; if it "
        "does, the solver missed a feature of the data");
  }
  return u.with_accuracy(std::move(accuracy));
}

#define INSTANTIATE(T)                                                                             \
  template PoissonOptions<T> aims_of(const SolveOptions<T>&);                                      \
  template Provenance recorded(const SolveOptions<T>&);                                            \
  template Field<T> with_true_error(const Field<T>&, const Function<T>&, const PoissonOptions<T>&, \
                                    bool);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
