#include <fmt/format.h>

#include "approximation/doubts.hpp"
#include "approximation/validation.hpp"
#include "base/largest.hpp"
#include "base/precision.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "commands/describe.hpp"
#include "commands/sample_file.hpp"
#include "hypercheb/approximation/adaptive.hpp"
#include "hypercheb/approximation/samples.hpp"
#include "hypercheb/formula/formula.hpp"
#include "io/stored.hpp"

namespace hypercheb::pipeline {
namespace {

/// What each of the three ways to fit ends in.
template <Real T>
struct Fitted {
  Expansion<T> expansion;
  T error_estimate;
  Index samples;
  Index validation_samples = 0;
  std::optional<bool> converged;  ///< Only if there was a tolerance to meet.
  std::vector<std::string> warnings;
  Artifact::Parameters parameters;
  VariableNames names;
  std::optional<Reading> reading;  ///< Only if there was a table.
};

/// With a basis that is given, a tolerance is only a check.
template <Real T>
void judge_fit(const Settings& settings, const T& magnitude, std::string_view remedy,
               Fitted<T>& fitted) {
  if (settings.has("tolerance")) {
    require_tolerance<T>(settings.number("tolerance"));
    fitted.converged = fitted.error_estimate <= T(settings.number("tolerance")) * magnitude;
  }
  if (fitted.converged.value_or(10 * fitted.error_estimate <= magnitude)) return;
  fitted.warnings.push_back(fmt::format(
      "{}: the error is about {:.1e}, where |f| is up to {:.1e}; {}",
      fitted.converged ? "the tolerance was not reached" : "the function is not resolved",
      static_cast<double>(fitted.error_estimate), static_cast<double>(magnitude), remedy));
}

template <Real T>
Fitted<T> fit_to_tolerance(const Settings& settings, const Function<T>& f, const Box<T>& box) {
  settings.refuse_any(names_of(concatenated({set_options(), rule_options()})),
                      "needs --level; without one the fit chooses its own basis and points");
  AdaptiveOptions<T> options{.tolerance = settings.number("tolerance", default_tolerance<T>),
                             .check_points = read_at(settings, box)};
  if (settings.has("max_samples")) options.max_samples = settings.count("max_samples");
  const AdaptiveFit<T> found = fit_adaptive(f, box, options);
  Fitted<T> fitted{found.expansion,          found.error_estimate, found.samples,
                   found.validation_samples, found.converged,      found.warnings()};
  fitted.parameters["tolerance"] = to_text(options.tolerance);
  return fitted;
}

template <Real T>
Fitted<T> fit_on_a_set(const Settings& settings, const Function<T>& f, const Box<T>& box) {
  const Matrix<T> asked = read_at(settings, box);
  const SetDefinition definition = read_set_definition(settings);
  const RuleOptions options = read_rule_options(settings, definition.shape, PointKind::leja);
  const Rule<T> rule = make_rule<T>(IndexSet(definition), options);
  if (rule.size() > settings.count("max_samples", rule.size())) {
    settings.refuse(
        "max_samples",
        fmt::format("is below the {} points of this set; lower the level", rule.size()));
  }
  const Expansion<T> expansion = fit(rule, f, box);
  const Validation<T> checked = measure_fit(expansion, f, asked);
  Fitted<T> fitted{expansion, checked.error, rule.size() + checked.samples, checked.samples};
  fitted.parameters = parameters_of(definition);
  fitted.parameters.merge(parameters_of(options));
  judge_fit(settings, checked.magnitude, "raise --level, or drop it", fitted);
  append_all(fitted.warnings, checked.doubts);
  return fitted;
}

template <Real T>
Fitted<T> fit_formula(const Settings& settings) {
  settings.refuse_any({"x_columns", "y_columns"}, "needs --data");
  const Box<T> box = read_box<T>(settings, settings.integer("dim"));
  const Function<T> f = Formula(settings.text("function"), box.dim()).function<T>();
  Fitted<T> fitted =
      settings.has("level") ? fit_on_a_set(settings, f, box) : fit_to_tolerance(settings, f, box);
  fitted.parameters["function"] = settings.text("function");
  return fitted;
}

/// Passes on the library's doubts. A tolerance, if there is one, decides what counts as resolved.
template <Real T>
void report_doubts(const Settings& settings, std::vector<SampleDoubt> doubts, const T& magnitude,
                   Fitted<T>& fitted) {
  for (SampleDoubt& doubt : doubts) {
    if (doubt.cause == SampleDoubt::Cause::narrow_span) doubt.remedy = "set --box";
    if (doubt.cause != SampleDoubt::Cause::unresolved || !settings.has("tolerance")) {
      fitted.warnings.push_back(doubt.text());
    }
  }
  if (settings.has("tolerance")) {
    judge_fit(settings, magnitude, doubts.empty() ? "add samples" : doubts[0].remedy, fitted);
  }
}

template <Real T>
Fitted<T> fit_data(const Settings& settings) {
  settings.refuse_any({"oversampling", "seed", "max_samples"},
                      "has no use with --data, whose points are given");
  if (!settings.has("level")) settings.refuse_any({"max_degree", "weights"}, "needs --level");
  parse_point_kind(settings.text("points", "leja"));  // The flags of `points` may be repeated here.
  const Samples<T> samples = read_samples<T>(settings);
  read_at(settings, samples.box);
  SampleOptions options{.shape = parse_shape(settings.text("shape", "total"))};
  Artifact::Parameters parameters;
  if (settings.has("level")) {
    const SetDefinition definition = read_set_definition(settings, samples.box.dim());
    options.indices = IndexSet(definition);
    parameters = parameters_of(definition);
  }
  const SampleFit<T> found = fit_samples(samples.points, samples.values, samples.box, options);
  if (found.level) {
    parameters = parameters_of(
        {*found.level == 0 ? Shape::total : options.shape, samples.box.dim(), *found.level});
  }
  parameters["method"] = found.interpolates ? "interpolation" : "least squares";

  Fitted<T> fitted{found.expansion, found.error_estimate, samples.values.size()};
  fitted.parameters = parameters;
  fitted.names = samples.names;
  fitted.reading = samples.reading;
  report_doubts<T>(settings, found.doubts, samples.values.cwiseAbs().maxCoeff(), fitted);
  return fitted;
}

/// A fit that saw only the far tails of a peak is zero beside its error, but may be too small for a
/// file of quad numbers.
template <Real T>
Expansion<T> storable(const Fitted<T>& fitted) {
  const Expansion<T>& f = fitted.expansion;
  if (!(static_cast<double>(largest(f.coefficients()) / fitted.error_estimate) < 1e-200)) return f;
  return {f.indices(), Vector<T>::Zero(f.indices().size()), f.box()};
}

template <Real T>
Exit fit_in(const Settings& settings) {
  const Basis basis = parse_basis(settings.text("basis", "chebyshev"));
  const Fitted<T> fitted = settings.has("data") ? fit_data<T>(settings) : fit_formula<T>(settings);
  Artifact artifact("expansion", precision_of<T>, fitted.parameters);
  artifact.put_scalar("error_estimate", fitted.error_estimate);
  artifact.put_integer("samples", static_cast<int>(fitted.samples));
  artifact.put_integer("validation_samples", static_cast<int>(fitted.validation_samples));
  if (fitted.converged) artifact.put_integer("converged", *fitted.converged ? 1 : 0);
  put_warnings(artifact, fitted.warnings);
  put_names(artifact, fitted.names);
  if (settings.has("output")) {
    put_expansion(artifact, storable(fitted).in_basis(basis));
    artifact.write(settings.text("output"));
  }

  Results results;
  const Matrix<T> asked = read_at(settings, fitted.expansion.box());
  const Vector<T> values = fitted.expansion.values(asked);
  results.add_at("values", "value", settings, values);
  if (settings.has("gradient")) results.add_gradients(settings, fitted.expansion.gradients(asked));
  if (fitted.reading) report_reading(*fitted.reading, true, results);
  describe_fit(fitted.expansion, artifact, results);
  const bool is_good = fitted.converged.value_or(true);
  if (is_good) {
    results.add_warnings(
        value_doubts<T>([&](const Matrix<T>& points) { return fitted.expansion.values(points); },
                        fitted.expansion.box(), asked, values, fitted.error_estimate));
  }
  results.print(settings);
  return is_good ? Exit::done : Exit::check_failed;
}

Exit run_fit(const Settings& settings) {
  if (settings.has("data") == settings.has("function")) {
    throw InputError("give either --function or --data; --help has an example");
  }
  require_writable_output(settings);
  return with_precision(read_precision(settings), [&]<Real T>() { return fit_in<T>(settings); });
}

}  // namespace

Command fit_command() {
  return {"fit", "Approximate and integrate a formula or a table of samples",
          "hypercheb fit --dim 5 --box 0:1 --function 'exp(-sum(i, x[i]^2))' --at 0.5 -o f.h5",
          concatenated(
              {{{"function", "FORMULA", "The function, in x1..xQ"},
                {"data", "FILE", "Instead, a table: a point and then its value in each row"},
                {"x_columns", "A,B", "Its columns that hold the coordinates, by name or number"},
                {"y_columns", "U", "Its column that holds the value (default: the last)"},
                option::dim,
                option::box,
                option::tolerance,
                option::max_samples},
               set_options(),
               rule_options(),
               {{"basis", "NAME", "Of the saved coefficients: chebyshev (default) or legendre"},
                option::precision,
                option::at,
                option::gradient,
                option::output,
                option::json}}),
          run_fit};
}

}  // namespace hypercheb::pipeline
