#include "hypercheb/approximation/fit_data.hpp"

#include <array>

#include "approximation/judging.hpp"
#include "approximation/repeated.hpp"
#include "approximation/samples/doubts.hpp"
#include "approximation/samples/under_laws.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/require.hpp"
#include "field/law_form.hpp"
#include "hypercheb/approximation/random_inputs.hpp"
#include "hypercheb/approximation/samples.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

/// A tolerance, if there is one, decides what counts as resolved.
template <Real T>
Accuracy<T> accuracy_of(const SampleFit<T>& fit, const Vector<T>& values,
                        std::optional<double> tolerance) {
  Accuracy<T> accuracy{.error_estimate = fit.error_estimate,
                       .magnitude = largest(values),
                       .tolerance = tolerance,
                       .typical_error = fit.typical_error,
                       .samples = values.size(),
                       .validation_samples = 0,
                       .held_out = fit.held_out,
                       .rms_error = fit.rms_error,
                       .limited_by = fit.limited_by};
  std::vector<SampleDoubt> doubts = fit.doubts;
  for (SampleDoubt& doubt : doubts) {
    if (doubt.cause == SampleDoubt::Cause::narrow_span) doubt.remedy = "set `box`";
    if (doubt.cause != SampleDoubt::Cause::unresolved || !tolerance) {
      accuracy.warnings.push_back(doubt.text());
    }
  }
  if (tolerance) judge(doubts.empty() ? remedy_for(fit.limited_by) : doubts[0].remedy, accuracy);
  return accuracy;
}

template <Real T>
SampleOptions sample_options(const DataFitOptions<T>& options) {
  return {options.set ? std::optional(IndexSet(*options.set)) : std::nullopt, options.shape,
          options.tolerance};
}

/// `samples` has one output.
template <Real T>
Field<T> fit_output(const Samples<T>& samples, const DataFitOptions<T>& options) {
  const SampleFit<T> found =
      fit_samples<T>(samples.points, samples.values, samples.box, sample_options(options));
  Parameters parameters = options.set ? parameters_of(*options.set) : Parameters();
  if (found.level) {
    parameters = parameters_of(SetDefinition{*found.level == 0 ? Shape::total : options.shape,
                                             samples.box.dim(), *found.level});
  }
  parameters["method"] = found.interpolates ? "interpolation" : "regression";
  Field<T> field(found.expansion, accuracy_of<T>(found, samples.values, options.tolerance));
  field = in_basis(field, options.basis);
  if (options.check_rounding) field = checked_by_samples(field, samples, options.check_points);
  return field.with_provenance({std::move(parameters)});
}

template <Real T>
Field<T> fit_output_under(const Measures<T>& measures, const Samples<T>& samples,
                          const DataFitOptions<T>& options) {
  if (options.check_rounding || options.basis != Basis::chebyshev) {
    throw InputError("a table of inputs with laws takes no `check_rounding` or `basis`; drop it");
  }
  const auto [form, judged] =
      fit_samples_under<T>(measures, samples.points, samples.values, sample_options(options));
  Accuracy<T> accuracy = accuracy_of<T>(judged, samples.values, options.tolerance);
  accuracy.cover = Cover::bulk;
  return Field<T>(form, std::move(accuracy))
      .with_provenance({{{"method", judged.interpolates ? "interpolation" : "regression"}}});
}

/// The parameters that all the outputs share.
template <Real T>
Provenance common_provenance(const std::vector<Field<T>>& outputs) {
  Provenance common = outputs[0].provenance();
  for (const Field<T>& output : outputs) {
    const Parameters& own = output.provenance().parameters;
    if (own != common.parameters) common.parameters = {{"method", own.at("method")}};
  }
  return common;
}

template <Real T, class FitOne>
Field<T> each_output(const Samples<T>& samples, const DataFitOptions<T>& options,
                     const FitOne& fit_one) {
  if (options.check_rounding) require_wider<T>();
  if (options.tolerance) require_tolerance<T>(*options.tolerance);
  require_at_least("the number of columns of values", samples.values.cols(), 1);
  if (samples.values.cols() == 1) return fit_one(samples).with_names(samples.names);
  std::vector<Field<T>> outputs;
  VariableNames names = samples.names;
  for (Index k = 0; k < samples.values.cols(); ++k) {
    outputs.push_back(fit_one(Samples<T>{samples.points, samples.values.col(k), samples.box}));
    if (samples.names.outputs.empty()) names.outputs.push_back('y' + std::to_string(k + 1));
  }
  return Field<T>(outputs, names.outputs)
      .with_names(names)
      .with_provenance(common_provenance(outputs));
}

}  // namespace

std::string_view name(Limit limit) {
  constexpr std::array names{"tolerance", "rounding", "noise", "samples", "terms"};
  return names.at(static_cast<std::size_t>(limit));
}

template <Real T>
Box<T> default_box(const Matrix<T>& points) {
  const auto dim = static_cast<int>(points.cols());
  require_dim(dim);
  if (!points.allFinite()) throw InputError("a box can hold only points that are finite");
  if ((points.array().abs() <= T(1)).all()) return Box<T>(dim);
  return range_of(points);
}

template <Real T>
Field<T> fit_data(const Samples<T>& samples, const DataFitOptions<T>& options) {
  return each_output(samples, options,
                     [&](const Samples<T>& own) { return fit_output(own, options); });
}

template <Real T>
Field<T> fit_data(const Samples<T>& samples, const RandomInputs<T>& inputs,
                  const DataFitOptions<T>& options) {
  const JointLaw<T> law(inputs);
  const VariableNames names{names_of(inputs), samples.names.outputs};
  if (law.is_uniform())
    return fit_data<T>({samples.points, samples.values, law.box(), names}, options);
  DataFitOptions<T> inner = options;
  inner.check_points = law.to_inner(options.check_points);
  return each_output<T>(
      {law.to_inner(samples.points), samples.values, box_of(law.measures()), names}, options,
      [&](const Samples<T>& own) {
        return with_law(
            law.is_flat() ? fit_output(own, inner) : fit_output_under(law.measures(), own, inner),
            law);
      });
}

#define INSTANTIATE(T)                                                                             \
  template Field<T> fit_data(const Samples<T>&, const RandomInputs<T>&, const DataFitOptions<T>&); \
  template Box<T> default_box(const Matrix<T>&);                                                   \
  template Field<T> fit_data(const Samples<T>&, const DataFitOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
