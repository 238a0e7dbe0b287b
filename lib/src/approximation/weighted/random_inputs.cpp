// Takes a function to the inner coordinates of its inputs, fits it there, and takes the fit back.
#include "hypercheb/approximation/random_inputs.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "approximation/judging.hpp"
#include "approximation/model/outputs.hpp"
#include "approximation/rules/newton_grid.hpp"
#include "approximation/weighted/inner_fit.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "base/text.hpp"
#include "field/as_data.hpp"
#include "field/law_form.hpp"
#include "formula/compiled.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {
namespace {

/// A formula stays one, so that it is still searched and split.
template <Real T>
Function<T> of_inner_coordinates(const Function<T>& f, const JointLaw<T>& law) {
  if (law.logarithmic_axes().empty() || formula::is_constant(f)) return f;
  const formula::Compiled<T>* compiled = formula::formula_of(f);
  if (compiled && compiled->source && compiled->source->scope().logarithmic_axes.empty()) {
    FormulaScope scope = compiled->source->scope();
    scope.logarithmic_axes = law.logarithmic_axes();
    return Formula(compiled->source->text(), compiled->source->dim(), scope);
  }
  return Function<T>::from_batch(
      [f, law](const Matrix<T>& inner) { return f.values(law.from_inner(inner)); }, f.threads());
}

template <Real T>
FitOptions<T> in_inner_coordinates(FitOptions<T> options, const JointLaw<T>& law) {
  options.check_points = law.to_inner(std::move(options.check_points));
  for (Breakpoint<T>& plane : options.breakpoints) {
    validate(plane, law.box());
    if (is_logarithmic(law.laws()[plane.axis])) plane.x = log(plane.x);
  }
  return options;
}

/// The methods name a place by its inner coordinates.
template <Real T>
std::string with_legend(std::string message, const JointLaw<T>& law,
                        const std::vector<std::string>& names) {
  std::vector<std::string> logarithms;
  for (const int axis : law.logarithmic_axes()) logarithms.push_back(names[axis]);
  const auto has = [&](std::string_view part) { return message.find(part) != std::string::npos; };
  if (logarithms.empty() || !(has("point (") || has("near (") || has("like (") || has("towards x")))
    return message;
  if (logarithms.size() > 4) logarithms = {"each lognormal or log-uniform input"};
  return fmt::format("{}. That place has the logarithm of {}", message,
                     fmt::join(logarithms, ", "));
}

template <Real T>
void inherit(const Inheritance<T>& inherited, Accuracy<T>& accuracy) {
  append_all(accuracy.warnings, inherited.warnings);
  if (inherited.error == 0) return;
  add_inherited(inherited.error, accuracy);
  if (accuracy.converged()) judge(inherited_cause("the given function", inherited.error), accuracy);
}

template <Real T>
Field<T> fit_under_law(const Function<T>& f, const JointLaw<T>& law,
                       const std::vector<std::string>& names, const FitOptions<T>& options) {
  const Inheritance<T> inherited = inheritance(f, law.box().lower(), law.box().upper());
  const Function<T> inner = of_inner_coordinates(f, law);
  const FitOptions<T> own = in_inner_coordinates(options, law);
  try {
    const Field<T> found = law.is_flat() ? fit(inner, box_of(law.measures()), own)
                                         : weighted::inner_fit(inner, law.measures(), names, own);
    const Field<T> field = with_law(found, law);
    Accuracy<T> accuracy = field.accuracy();
    accuracy.check_points = options.check_points;
    inherit(inherited, accuracy);
    for (std::string& warning : accuracy.warnings) warning = with_legend(warning, law, names);
    return field.with_accuracy(std::move(accuracy));
  } catch (const InputError& error) {
    const std::string message = replace_all(
        error.what(), "it must be finite on the whole box, boundary included",
        law.is_flat() ? "it must be finite for all values of the inputs, their ends included"
                      : "a fit visits unlikely points too, so truncate the laws, guard the "
                        "function there, or raise the tolerance");
    // A callable's own exception passes as it is.
    if (message == error.what()) throw;
    throw InputError(formula::formula_of(f) ? with_legend(message, law, names) : message);
  }
}

}  // namespace

template <Real T>
Field<T> fit(const FunctionArgument<T>& f, const RandomInputs<T>& inputs,
             const FitOptions<T>& options) {
  const JointLaw<T> law(inputs);
  const std::vector<std::string> names = names_of(inputs);
  const Field<T> found =
      law.is_uniform() ? fit(f, law.box(), options) : fit_under_law(f, law, names, options);
  return found.with_names({names, found.names().outputs});
}

template <Real T>
Field<T> fit(const Model<T>& model, const RandomInputs<T>& inputs, const FitOptions<T>& options) {
  if (std::ssize(inputs) != model.dim()) {
    throw InputError(
        fmt::format("the model has {} inputs, but {} laws were given", model.dim(), inputs.size()));
  }
  const auto under_laws = [&](const Function<T>& f, const FitOptions<T>& own) {
    return fit(f, inputs, own);
  };
  const Field<T> found = model::fit_outputs(model, options, under_laws);
  return found.with_names({names_of(inputs), found.names().outputs});
}

template <Real T>
WeightedPoints<T> grid_points(const RandomInputs<T>& inputs, const IndexSet& indices) {
  const JointLaw<T> law(inputs);
  if (indices.dim() != law.dim())
    throw InputError("the index set and the inputs differ in dimension");
  require_memory(3.0 * indices.size() * law.dim() * sizeof(T), "the table of points",
                 "lower the level");
  if (law.is_flat()) {
    const Rule<T> rule = interpolation_rule<T>(indices);
    return {law.from_inner(box_of(law.measures()).from_reference(rule.points())),
            integral_weights(rule, Box<T>(law.dim(), 0, 1))};
  }
  NewtonGrid<T> grid(law.measures());
  grid.reach(indices);
  return {law.from_inner(grid.points(indices, 0, indices.size())),
          grid.weights(indices, Vector<T>::Unit(indices.size(), 0))};
}

template <Real T>
WeightedPoints<T> draw_points(const RandomInputs<T>& inputs, Index count, PointKind kind,
                              std::uint64_t seed) {
  require_at_least("the `count` of points", count, 1);
  const JointLaw<T> law(inputs);
  return {law.from_inner(
              quantiles(law.measures(), uniform_points<double>(kind, law.dim(), count, seed))),
          Vector<T>::Constant(count, 1 / T(count))};
}

#define INSTANTIATE(T)                                                                             \
  template Field<T> fit(const FunctionArgument<T>&, const RandomInputs<T>&, const FitOptions<T>&); \
  template Field<T> fit(const Model<T>&, const RandomInputs<T>&, const FitOptions<T>&);            \
  template WeightedPoints<T> grid_points(const RandomInputs<T>&, const IndexSet&);                 \
  template WeightedPoints<T> draw_points(const RandomInputs<T>&, Index, PointKind, std::uint64_t);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
