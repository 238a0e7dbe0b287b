#include "hypercheb/approximation/fit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "approximation/judging.hpp"
#include "approximation/repeated.hpp"
#include "approximation/rules/usual_rule.hpp"
#include "approximation/to_tolerance.hpp"
#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "field/as_data.hpp"

namespace hypercheb {
namespace {

template <Real T>
Field<T> fit_on_a_set(const Function<T>& f, const Box<T>& box, const SetDefinition& set,
                      const FitOptions<T>& options) {
  if (options.tolerance) require_tolerance<T>(*options.tolerance);
  if (options.method == FitMethod::train || !options.breakpoints.empty() || options.cover) {
    throw InputError(
        "a `level` fixes the basis, so it goes with no `method=train`, `cover` or `breakpoint`; "
        "drop one of them");
  }
  const RuleOptions chosen = options.rule.value_or(usual_rule(set.shape));
  const Rule<T> rule = make_rule<T>(IndexSet(set), chosen);
  const Index checks = costly_checks(rule.indices().size(), rule.indices().max_degree()) +
                       options.check_points.rows();
  const Index needed = rule.size() + (options.is_costly ? checks : 0);
  if (needed > options.max_samples.value_or(needed)) {
    throw InputError(
        fmt::format("`max_samples` is below the {} points of this set{}; lower the level", needed,
                    options.is_costly ? " and its checks" : ""));
  }
  Field<T> field = in_basis(assess(f, fit(rule, f, box), options), options.basis);
  if (options.check_rounding) field = checked_by_rule(field, f, chosen, options.check_points);
  Accuracy<T> accuracy = field.accuracy();
  accuracy.samples = accuracy.samples.value() + rule.size();
  Parameters parameters = parameters_of(set);
  parameters.merge(parameters_of(chosen));
  return field.with_accuracy(std::move(accuracy)).with_provenance({std::move(parameters)});
}

}  // namespace

template <Real T>
Field<T> assess(const FunctionArgument<T>& f, const Expansion<T>& approximation,
                const FitOptions<T>& options) {
  if (options.tolerance) require_tolerance<T>(*options.tolerance);
  const Box<T>& box = approximation.box();
  const Inheritance<T> inherited = inheritance(f, box.lower(), box.upper());
  const Validation<T> checked =
      measure_fit(approximation, f, options.check_points, options.is_costly);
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
  record_formula(f, provenance);
  const std::optional<Field<T>> given = field_of(f);
  return field.with_accuracy(std::move(accuracy))
      .with_provenance(std::move(provenance))
      .with_names(given ? given->names() : VariableNames());
}

#define INSTANTIATE(T)                                                                             \
  template Field<T> assess(const FunctionArgument<T>&, const Expansion<T>&, const FitOptions<T>&); \
  template Field<T> fit(const FunctionArgument<T>&, const Box<T>&, const FitOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
