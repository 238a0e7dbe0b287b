#include "approximation/weighted/inner_fit.hpp"

#include <fmt/format.h>

#include "approximation/choice.hpp"
#include "approximation/doubts.hpp"
#include "approximation/judging.hpp"
#include "approximation/repeated.hpp"
#include "approximation/to_tolerance.hpp"
#include "approximation/validation.hpp"
#include "approximation/weighted/reach.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "field/doubts.hpp"
#include "field/joint_law.hpp"
#include "field/rounding.hpp"
#include "formula/compiled.hpp"

namespace hypercheb::weighted {
namespace {

template <Real T>
void require_sense(const FitOptions<T>& options) {
  if (options.check_rounding) require_wider<T>();
  if (options.cover == Cover::box) {
    throw InputError(
        "inputs with laws are fitted where they are likely, so `cover=box` has no "
        "meaning; drop it, or give `check_points`");
  }
  if (options.basis != Basis::chebyshev) {
    throw InputError("inputs with laws have their own polynomials; drop `basis`");
  }
  if (options.rule && (!options.set || options.rule->points != PointKind::leja)) {
    throw InputError("inputs with laws are interpolated at leja points; drop `points`");
  }
  if (options.set && (options.method == FitMethod::train || !options.breakpoints.empty())) {
    throw InputError(
        "a `level` fixes the basis, so it goes with no `method=train` or `breakpoint`; drop one of "
        "them");
  }
}

/// Puts the target on the box of the reach, and searches a formula there.
template <Real T>
void move_to(const Reach<T>& reach, const Function<T>& f, const FitOptions<T>& options,
             train::Target<T>& target) {
  target.box = reach.box();
  target.measures = reach.measures();
  target.f = formula::with_limits(f, target.box);
  target.witnesses = formula::find_witnesses(f, target.box.lower(), target.box.upper());
  // The search bounds the noise at unlikely points.
  const Matrix<T> likely =
      quantiles(target.measures, Vector<double>{{0.1, 0.9}}.replicate(1, target.dim()));
  target.witnesses.usual_noise = T(formula::usual_noise<T>(f, likely.row(0), likely.row(1)));
  target.breakpoints = options.breakpoints;
  std::erase_if(target.breakpoints, [&](const Breakpoint<T>& plane) {
    return plane.x < target.box.lower()[plane.axis] || plane.x > target.box.upper()[plane.axis];
  });
}

template <Real T>
std::string cause_of(const ChaosFit<T>& found) {
  if (found.stop != Stop::degree) return stop_cause(found.stop, found.accuracy.samples.value_or(0));
  return fmt::format(
      "a variable needs a degree above {}, as a kink, a jump or a heavy tail does; leave out "
      "`method=sparse`, truncate the laws, or raise the tolerance",
      highest_weighted_degree<T>);
}

template <Real T>
Field<T> chaos_field(ChaosFit<T> found) {
  Accuracy<T>& accuracy = found.accuracy;
  const T typical = accuracy.typical_error.value();
  append_all(accuracy.warnings,
             statistics_doubts<T>({found.form->mean(), found.form->standard_deviation()}, typical,
                                  typical));
  if (accuracy.missed()) {
    accuracy.warnings.insert(accuracy.warnings.begin(),
                             missed_tolerance(accuracy.error_estimate.value(),
                                              accuracy.magnitude.value(), cause_of(found)));
  }
  return Field<T>(found.form, std::move(accuracy));
}

template <Real T>
Field<T> on_a_set(const train::Target<T>& target, const SetDefinition& set,
                  const FitOptions<T>& options) {
  if (set.dim != target.dim()) throw InputError("the index set and the inputs differ in dimension");
  const IndexSet indices(set);
  if (indices.size() > options.max_samples.value_or(indices.size())) {
    throw InputError(fmt::format(
        "`max_samples` is below the {} points of this set; lower the level", indices.size()));
  }
  ChaosFit<T> found = fit_on_set(target, indices);
  found.accuracy.tolerance = options.tolerance;
  judge("raise `level`, or drop it", found.accuracy);
  return Field<T>(found.form, std::move(found.accuracy)).with_provenance({parameters_of(set)});
}

/// A train that leaves too much in the tails is found again on a wider box.
template <Real T>
Field<T> to_tolerance(const Function<T>& f, Reach<T>& reach, train::Target<T>& target,
                      const FitOptions<T>& options) {
  ChoiceOptions choice{options.method, options.max_samples};
  for (Index spent = reach.samples();; choice.method = FitMethod::train) {
    if (options.max_samples) choice.max_samples = *options.max_samples - spent;
    auto chosen = choose_under_laws(target, choice);
    Accuracy<T>& accuracy = std::visit(
        [](auto& own) -> auto& { return own.accuracy; }, chosen);
    accuracy.tolerance = target.tolerance;
    accuracy.samples = spent += accuracy.samples.value_or(0);
    auto* trained = std::get_if<train::Trained<T>>(&chosen);
    if (!trained) return chaos_field(std::get<ChaosFit<T>>(std::move(chosen)));
    if (!reach.widen_for(*trained, 2 * spent < options.max_samples.value_or(member_limit))) {
      return train_field<T>(std::move(*trained), {}, target.tolerance, target.measures);
    }
    move_to(reach, f, options, target);
  }
}

}  // namespace

template <Real T>
Field<T> inner_fit(const Function<T>& f, const Measures<T>& measures,
                   const std::vector<std::string>& names, const FitOptions<T>& options) {
  require_sense(options);
  const double tolerance = options.tolerance.value_or(default_tolerance<T>);
  require_tolerance<T>(tolerance);
  const Box<T> widest = box_of(measures);
  train::Target<T> target{
      formula::with_limits(f, widest), widest, tolerance, {}, Cover::bulk, options.check_points};
  target.is_costly = options.is_costly;
  target.measures = measures;
  Reach<T> reach(target, names, options.max_samples);
  move_to(reach, f, options, target);
  Field<T> field = options.set ? on_a_set(target, *options.set, options)
                               : to_tolerance(f, reach, target, options);
  if (options.check_rounding)
    field = checked_under_measures(field, target.f, target.measures, options.check_points);
  Accuracy<T> accuracy = field.accuracy();
  const std::string heavy =
      reach.count_far_tails(accuracy, field.form().statistics().standard_deviation);
  if (!heavy.empty()) accuracy.warnings.insert(accuracy.warnings.begin(), heavy);
  append_all(accuracy.warnings, reach.warnings());
  Provenance provenance =
      options.set ? field.provenance() : Provenance{{{"tolerance", to_text(tolerance)}}};
  provenance.parameters["method"] = chaos_form_of(field) ? "sparse" : "train";
  record_formula(f, provenance);
  return field.with_accuracy(std::move(accuracy)).with_provenance(std::move(provenance));
}

#define INSTANTIATE(T)                                                \
  template Field<T> inner_fit(const Function<T>&, const Measures<T>&, \
                              const std::vector<std::string>&, const FitOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::weighted
