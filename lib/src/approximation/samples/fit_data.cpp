#include "hypercheb/approximation/fit_data.hpp"

#include "approximation/judging.hpp"
#include "approximation/repeated.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/require.hpp"
#include "hypercheb/approximation/samples.hpp"

namespace hypercheb {
namespace {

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

#define INSTANTIATE(T) template Field<T> fit_data(const Samples<T>&, const DataFitOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
