// Chooses how a function is fitted to a tolerance: a polynomial is cut, and all else is sampled.
#include "hypercheb/approximation/adaptive.hpp"

#include <algorithm>

#include "approximation/adaptive/adaptation.hpp"
#include "approximation/doubts.hpp"
#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "expansion/restriction.hpp"
#include "expansion/variation.hpp"
#include "field/as_data.hpp"
#include "field/witnesses.hpp"

namespace hypercheb {
namespace {

constexpr Index rounding_checks = 1024;

template <Real T>
T tolerated(const AdaptiveOptions<T>& options, const T& magnitude) {
  return std::max<T>(T(options.tolerance) * magnitude, T(options.absolute_tolerance));
}

/// No feature of a polynomial can fall between samples here: they only measure its size, and the
/// rounding of the change of box.
template <Real T>
AdaptiveFit<T> cut(const Field<T>& f, const Box<T>& box, const AdaptiveOptions<T>& options,
                   const T& inherited_error) {
  const Expansion<T> whole = restricted(*f.expansion(), box).in_basis(Basis::chebyshev);
  const Matrix<T> points =
      stacked(box.from_reference(validation_points<T>(box.dim(), 0, rounding_checks)),
              options.check_points);
  const Vector<T> values = f.values(points);
  const T known = box == f.box() ? f.accuracy().magnitude.value_or(T(0)) : T(0);
  const T magnitude = std::max(largest(values), known), most = tolerated(options, magnitude);
  const T rounding = 2 * largest<T>(whole.values(points) - values) + epsilon<T>() * magnitude;
  const T spare = std::min<T>((inherited_error < most ? most - inherited_error : most) - rounding,
                              T(statistics_goal(options.tolerance)) * standard_deviation(whole));
  auto [expansion, bound] = truncated<T>(whole, std::max<T>(spare * T(0.99), T(0)));
  const T error = bound + rounding;
  const bool converged = error <= most;
  return {.expansion = std::move(expansion),
          .error_estimate = error,
          .magnitude = magnitude,
          .converged = converged,
          .stop = converged ? Stop::converged : Stop::plateau,
          .samples = points.rows(),
          .validation_samples = points.rows(),
          .cause = converged ? ""
                             : "the rounding of the given function is that large on this box; "
                               "raise the precision or the tolerance"};
}

/// Half of the tolerance is left for the error that f has already.
template <Real T>
AdaptiveFit<T> sample(const Function<T>& f, const Box<T>& box, AdaptiveOptions<T> options,
                      const formula::Witnesses<T>& witnesses, const T& inherited_error) {
  if (inherited_error > 0) {
    options.tolerance /= 2;
    options.absolute_tolerance /= 2;
  }
  return adapt(f, box, options, witnesses, Aim::statistics).fit;
}

}  // namespace

template <Real T>
void complete(AdaptiveFit<T>& fit, const formula::Witnesses<T>& witnesses,
              const Inheritance<T>& inherited, const AdaptiveOptions<T>& options) {
  fit.features = witnesses.highest();
  fit.tolerance = options.tolerance;
  append_all(fit.doubts, inherited.warnings);
  if (inherited.error == 0) return;
  fit.error_estimate += inherited.error;
  if (fit.typical_error) *fit.typical_error += inherited.error;
  if (fit.error_estimate <= tolerated(options, fit.magnitude) && fit.converged) return;
  if (!fit.converged && 2 * inherited.error < fit.error_estimate) return;
  fit.converged = false;
  fit.stop = Stop::plateau;
  fit.cause = inherited_cause("the given function", inherited.error);
}

template <Real T>
AdaptiveFit<T> fit_adaptive(const FunctionArgument<T>& f, const Box<T>& box,
                            const AdaptiveOptions<T>& options) {
  require_tolerance<T>(options.tolerance);
  const Inheritance<T> inherited = inheritance(f, box.lower(), box.upper());
  const std::optional<Field<T>> field = field_of(f);
  const formula::Witnesses<T> witnesses = witnesses_of(f, box.lower(), box.upper());
  AdaptiveFit<T> fit = field && field->expansion() && box.dim() > 0
                           ? cut(*field, box, options, inherited.error)
                           : sample(f, box, options, witnesses, inherited.error);
  complete(fit, witnesses, inherited, options);
  return fit;
}

template <Real T>
std::vector<std::string> AdaptiveFit<T>::warnings() const {
  std::vector<std::string> all;
  if (!converged) all.push_back(missed_tolerance(error_estimate, magnitude, cause));
  append_all(all, doubts);
  return all;
}

template <Real T>
Field<T> AdaptiveFit<T>::field() const {
  return Field<T>(expansion, {.error_estimate = error_estimate,
                              .magnitude = magnitude,
                              .tolerance = tolerance,
                              .tolerance_met = converged,
                              .typical_error = typical_error,
                              .samples = samples,
                              .validation_samples = validation_samples,
                              .features = features,
                              .warnings = warnings()});
}

#define INSTANTIATE(T)                                                                         \
  template void complete(AdaptiveFit<T>&, const formula::Witnesses<T>&, const Inheritance<T>&, \
                         const AdaptiveOptions<T>&);                                           \
  template struct AdaptiveFit<T>;                                                              \
  template AdaptiveFit<T> fit_adaptive(const FunctionArgument<T>&, const Box<T>&,              \
                                       const AdaptiveOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
