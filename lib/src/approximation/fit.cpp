#include "hypercheb/approximation/fit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "approximation/repeated.hpp"
#include "approximation/rules/usual_rule.hpp"
#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "field/as_data.hpp"
#include "formula/compiled.hpp"
#include "hypercheb/approximation/adaptive.hpp"
#include "hypercheb/approximation/samples.hpp"

namespace hypercheb {
namespace {

/// With a basis that is given, a tolerance is only a check.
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

/// The change of basis rounds, and the estimate covers that too.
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
Field<T> fit_to_tolerance(const Function<T>& f, const Box<T>& box, const FitOptions<T>& options) {
  if (options.rule) {
    throw InputError("a rule needs a set; without one the fit chooses its own basis and points");
  }
  const double tolerance = options.tolerance.value_or(default_tolerance<T>);
  const AdaptiveFit<T> found = fit_adaptive(f, box,
                                            {.tolerance = tolerance,
                                             .max_samples = options.max_samples,
                                             .check_points = options.check_points});
  Field<T> field =
      in_basis(found.field(), options.basis).with_provenance({{{"tolerance", to_text(tolerance)}}});
  if (!options.check_rounding) return field;
  if (const auto given = field_of(f); given && given->expansion()) {
    return checked_by_cut(field, *given->expansion(), options.check_points);
  }
  return checked_by_rule(field, f, {found.points}, options.check_points);
}

template <Real T>
Field<T> fit_on_a_set(const Function<T>& f, const Box<T>& box, const SetDefinition& set,
                      const FitOptions<T>& options) {
  if (options.tolerance) require_tolerance<T>(*options.tolerance);
  const RuleOptions chosen = options.rule.value_or(usual_rule(set.shape));
  const Rule<T> rule = make_rule<T>(IndexSet(set), chosen);
  if (rule.size() > options.max_samples.value_or(rule.size())) {
    throw InputError(fmt::format(
        "`max_samples` is below the {} points of this set; lower the level", rule.size()));
  }
  Field<T> field = in_basis(assess(f, fit(rule, f, box), options), options.basis);
  if (options.check_rounding) field = checked_by_rule(field, f, chosen, options.check_points);
  Accuracy<T> accuracy = field.accuracy();
  accuracy.samples = accuracy.samples.value() + rule.size();
  Parameters parameters = parameters_of(set);
  parameters.merge(parameters_of(chosen));
  return field.with_accuracy(std::move(accuracy)).with_provenance({std::move(parameters)});
}

/// A tolerance, if there is one, decides what counts as resolved.
template <Real T>
Accuracy<T> accuracy_of(const SampleFit<T>& fit, const Vector<T>& values,
                        std::optional<double> tolerance) {
  Accuracy<T> accuracy{.error_estimate = fit.error_estimate,
                       .magnitude = largest(values),
                       .tolerance = tolerance,
                       .samples = values.size(),
                       .validation_samples = 0};
  std::vector<SampleDoubt> doubts = fit.doubts;
  for (SampleDoubt& doubt : doubts) {
    if (doubt.cause == SampleDoubt::Cause::narrow_span) doubt.remedy = "set `box`";
    if (doubt.cause != SampleDoubt::Cause::unresolved || !tolerance) {
      accuracy.warnings.push_back(doubt.text());
    }
  }
  if (tolerance) judge(doubts.empty() ? "add samples" : doubts[0].remedy, accuracy);
  return accuracy;
}

}  // namespace

template <Real T>
Field<T> assess(const FunctionArgument<T>& f, const Expansion<T>& approximation,
                const FitOptions<T>& options) {
  if (options.tolerance) require_tolerance<T>(*options.tolerance);
  const Box<T>& box = approximation.box();
  const Inheritance<T> inherited = inheritance(f, box.lower(), box.upper());
  const Validation<T> checked = measure_fit(approximation, f, options.check_points);
  Accuracy<T> accuracy{.error_estimate = checked.error + inherited.error,
                       .magnitude = checked.magnitude,
                       .tolerance = options.tolerance,
                       .typical_error = checked.typical_error + inherited.error,
                       .samples = checked.samples,
                       .validation_samples = checked.samples,
                       .check_points = options.check_points,
                       .features = checked.features};
  judge(inherited.error > checked.error ? inherited_cause("the given function", inherited.error)
                                        : "raise `level`, or drop it",
        accuracy);
  append_all(accuracy.warnings, checked.doubts);
  append_all(accuracy.warnings, inherited.warnings);
  return Field<T>(approximation, std::move(accuracy));
}

template <Real T>
Field<T> fit(const FunctionArgument<T>& f, const Box<T>& box, const FitOptions<T>& options) {
  if (options.check_points.rows() > 0) box.to_reference(options.check_points);
  if (options.check_rounding) require_wider<T>();
  const Field<T> field =
      options.set ? fit_on_a_set(f, box, *options.set, options) : fit_to_tolerance(f, box, options);
  Accuracy<T> accuracy = field.accuracy();
  accuracy.check_points = options.check_points;
  Provenance provenance = field.provenance();
  if (const auto* formula = formula::formula_of(f); formula && formula->source) {
    provenance.parameters["function"] = formula->source->text();
  }
  const std::optional<Field<T>> given = field_of(f);
  return field.with_accuracy(std::move(accuracy))
      .with_provenance(std::move(provenance))
      .with_names(given ? given->names() : VariableNames());
}

template <Real T>
Field<T> fit_data(const Samples<T>& samples, const DataFitOptions<T>& options) {
  if (options.check_rounding) require_wider<T>();
  if (options.tolerance) require_tolerance<T>(*options.tolerance);
  const SampleFit<T> found = fit_samples(
      samples.points, samples.values, samples.box,
      {options.set ? std::optional(IndexSet(*options.set)) : std::nullopt, options.shape});
  Parameters parameters = options.set ? parameters_of(*options.set) : Parameters();
  if (found.level) {
    parameters = parameters_of(SetDefinition{*found.level == 0 ? Shape::total : options.shape,
                                             samples.box.dim(), *found.level});
  }
  parameters["method"] = found.interpolates ? "interpolation" : "least squares";
  Field<T> field(found.expansion, accuracy_of(found, samples.values, options.tolerance));
  field = in_basis(field, options.basis);
  if (options.check_rounding) field = checked_by_samples(field, samples, options.check_points);
  return field.with_names(samples.names).with_provenance({std::move(parameters)});
}

#define INSTANTIATE(T)                                                                             \
  template Field<T> assess(const FunctionArgument<T>&, const Expansion<T>&, const FitOptions<T>&); \
  template Field<T> fit(const FunctionArgument<T>&, const Box<T>&, const FitOptions<T>&);          \
  template Field<T> fit_data(const Samples<T>&, const DataFitOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
