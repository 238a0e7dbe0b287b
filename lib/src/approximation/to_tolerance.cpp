#include "approximation/to_tolerance.hpp"

#include <array>

#include "approximation/choice.hpp"
#include "approximation/doubts.hpp"
#include "approximation/judging.hpp"
#include "approximation/repeated.hpp"
#include "approximation/train/combinations.hpp"
#include "approximation/train/pool.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/names.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "field/as_data.hpp"
#include "field/train_form.hpp"
#include "field/witnesses.hpp"
#include "formula/compiled.hpp"

namespace hypercheb {
namespace {

constexpr std::array<std::string_view, 3> method_names{"auto", "sparse", "train"};

/// In more variables than this, uniform points stay far from the centre and the corners.
constexpr int most_evenly_covered = 3;
constexpr Index tilted_checks = 100;
constexpr Index tilted_demands = 250;

template <Real T>
Matrix<T> tilted_points(const Box<T>& box, Index count) {
  Random random(1);
  return train::tilted_points(box, count, random);
}

/// A sparse fit that ended early has seen only typical points. Others show what its estimate
/// covers.
template <Real T>
Field<T> with_cover(const Field<T>& fitted, const Function<T>& f, Index count) {
  Accuracy<T> accuracy = fitted.accuracy();
  const Matrix<T> points = tilted_points(fitted.box(), count);
  for (auto* samples : {&accuracy.samples, &accuracy.validation_samples})
    *samples = samples->value_or(0) + count;
  T error = std::numeric_limits<T>::infinity();
  try {
    error = largest<T>(f.values(points) - fitted.values(points));
  } catch (const InputError&) {
    if (!formula::formula_of(f)) throw;
  }
  const T tolerated = T(accuracy.tolerance.value_or(0)) * accuracy.magnitude.value_or(T(0));
  if (error <= tolerated || (accuracy.missed() && isfinite(error))) {
    accuracy.error_estimate = std::max(fitted.error_estimate(), error);
  } else {
    accuracy.cover = Cover::bulk;
    if (isfinite(error)) accuracy.edge_error = error;
  }
  return fitted.with_accuracy(std::move(accuracy));
}

template <Real T>
Field<T> sparse_field(const AdaptiveFit<T>& found, const Function<T>& f,
                      const FitOptions<T>& options) {
  const Field<T> field = in_basis(found.field(), options.basis);
  Accuracy<T> accuracy = field.accuracy();
  accuracy.cover = options.cover.value_or(Cover::box);
  Field<T> covered = field.with_accuracy(std::move(accuracy));
  if (!options.check_rounding) return covered;
  if (const auto given = field_of(f); given && given->expansion()) {
    return checked_by_cut(covered, *given->expansion(), options.check_points);
  }
  return checked_by_rule(covered, f, {found.points}, options.check_points);
}

template <Real T>
Field<T> sampled_fit(const Function<T>& given, const Box<T>& box, const FitOptions<T>& options,
                     double tolerance) {
  const Function<T> f = formula::with_limits(given, box);
  const Inheritance<T> inherited = inheritance(f, box.lower(), box.upper());
  // Half of the tolerance is left for the error that f has already.
  train::Target<T> target{f,
                          box,
                          inherited.error > 0 ? tolerance / 2 : tolerance,
                          witnesses_of(f, box.lower(), box.upper()),
                          options.cover.value_or(Cover::box),
                          options.check_points,
                          options.breakpoints};
  target.is_costly = options.is_costly;
  const Index few = options.max_samples.value_or(std::numeric_limits<Index>::max()) / 20;
  // The checks of a costly function have tilted points among them already.
  const bool is_uneven =
      box.dim() > most_evenly_covered && options.method != FitMethod::train && !options.is_costly;
  if (is_uneven && options.cover == Cover::box) {
    target.check_points =
        stacked(target.check_points, tilted_points(box, std::min(tilted_demands, few)));
  }
  const Index checks = is_uneven && !options.cover ? std::min(tilted_checks, few) : 0;
  Chosen<T> chosen =
      choose_fit(target, {options.method, options.max_samples, Aim::statistics, checks});
  if (auto* trained = std::get_if<train::Trained<T>>(&chosen)) {
    const Field<T> field = train_field(std::move(*trained), inherited, tolerance, {});
    return options.check_rounding ? checked_by_values(field, f, options.check_points) : field;
  }
  AdaptiveFit<T>& found = std::get<Adapted<T>>(chosen).fit;
  if (found.converged && train::has_combinations(target))
    found.doubts.emplace_back(train::unseen_combinations);
  complete(found, target.witnesses, inherited, {.tolerance = tolerance});
  const Field<T> field = sparse_field(found, f, options);
  return checks > 0 ? with_cover(field, f, checks) : field;
}

}  // namespace

template <Real T>
Field<T> train_field(train::Trained<T> found, const Inheritance<T>& inherited, double tolerance,
                     Measures<T> measures) {
  Accuracy<T>& accuracy = found.accuracy;
  add_inherited(inherited.error, accuracy);
  const T error = accuracy.error_estimate.value(), magnitude = accuracy.magnitude.value();
  accuracy.tolerance = tolerance;
  if (error > T(tolerance) * magnitude && (accuracy.converged() || 2 * inherited.error > error) &&
      inherited.error > 0) {
    accuracy.tolerance_met = false;
    found.cause = inherited_cause("the given function", inherited.error);
  }
  if (accuracy.missed()) {
    const bool is_measured = !accuracy.is_unbounded && error > T(tolerance) * magnitude;
    accuracy.warnings.insert(accuracy.warnings.begin(),
                             is_measured ? missed_tolerance(error, magnitude, found.cause)
                                         : "the tolerance was not reached: " + found.cause);
  }
  append_all(accuracy.warnings, inherited.warnings);
  const auto form = std::make_shared<const TrainForm<T>>(
      std::move(found.train), std::move(found.breaks), std::move(measures));
  return Field<T>(form, std::move(accuracy));
}

std::string_view name(FitMethod method) {
  return method_names.at(static_cast<std::size_t>(method));
}

FitMethod parse_fit_method(std::string_view text) {
  return parse_name<FitMethod>("method", text, method_names);
}

template <Real T>
Field<T> fit_to_tolerance(const Function<T>& f, const Box<T>& box, const FitOptions<T>& options) {
  if (options.rule) {
    throw InputError("a rule needs a set; without one the fit chooses its own basis and points");
  }
  const double tolerance = options.tolerance.value_or(default_tolerance<T>);
  require_tolerance<T>(tolerance);
  for (const Breakpoint<T>& breakpoint : options.breakpoints) validate(breakpoint, box);
  const std::optional<Field<T>> given = field_of(f);
  const bool is_polynomial = given && given->expansion() && options.method != FitMethod::train;
  const Field<T> field = is_polynomial || box.dim() == 0
                             ? sparse_field(fit_adaptive(f, box,
                                                         {.tolerance = tolerance,
                                                          .max_samples = options.max_samples,
                                                          .check_points = options.check_points}),
                                            f, options)
                             : sampled_fit(f, box, options, tolerance);
  const FitMethod method = field.expansion() ? FitMethod::sparse : FitMethod::train;
  return field.with_provenance(
      {{{"tolerance", to_text(tolerance)}, {"method", std::string(name(method))}}});
}

#define INSTANTIATE(T)                                                                          \
  template Field<T> train_field(train::Trained<T>, const Inheritance<T>&, double, Measures<T>); \
  template Field<T> fit_to_tolerance(const Function<T>&, const Box<T>&, const FitOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
