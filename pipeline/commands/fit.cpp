#include "hypercheb/approximation/fit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/precision.hpp"
#include "base/text.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "commands/fit_table.hpp"
#include "hypercheb/formula/formula.hpp"
#include "output/describe.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
FitOptions<T> read_fit_options(const Settings& settings, const Box<T>& box, Basis basis) {
  FitOptions<T> options{read_tolerance(settings), read_max_samples(settings),
                        read_at(settings, box)};
  options.basis = basis;
  options.check_rounding = settings.has("check_rounding");
  options.method = parse_fit_method(settings.text("method", "auto"));
  if (settings.has("cover")) options.cover = parse_cover(settings.text("cover"));
  options.breakpoints = read_breakpoints<T>(settings, box.dim());
  if (settings.has("level")) {
    options.set = read_set_definition(settings);
    options.rule = read_rule_options(settings, options.set->shape, PointKind::leja);
  } else {
    refuse_set_options(settings,
                       "needs --level; without one the fit chooses its own basis and points");
  }
  return options;
}

struct Formulas {
  std::vector<std::string> names;  ///< None for a single formula that has no name.
  std::vector<Formula> formulas;
};

/// Each --function is FORMULA, or NAME=FORMULA.
Formulas read_formulas(const Settings& settings, int dim) {
  const std::vector<std::string> texts = settings.all("function");
  const FormulaScope scope = read_scope(settings);
  Formulas found;
  for (const std::string& text : texts) {
    const std::size_t equals = text.find('=');
    const std::string name(trim(std::string_view(text).substr(0, equals)));
    const bool is_named = equals != text.npos && text[equals + 1] != '=' && !name.empty() &&
                          name.find_first_of("<>!~()[]+-*/^,\n") == name.npos;
    if (!is_named && texts.size() > 1)
      settings.refuse("function", "is repeated, so each needs a name: write NAME=FORMULA");
    if (std::ranges::count(found.names, name) > 0)
      settings.refuse("function", fmt::format("has the name {} twice; rename one", name));
    if (is_named) found.names.push_back(name);
    found.formulas.emplace_back(is_named ? text.substr(equals + 1) : text, dim, scope);
  }
  return found;
}

template <Real T>
Field<T> fit_formulas(const Settings& settings, const Box<T>& box, const FitOptions<T>& options) {
  const auto [names, formulas] = read_formulas(settings, box.dim());
  std::vector<Field<T>> outputs;
  outputs.reserve(formulas.size());
  for (const Formula& f : formulas) outputs.push_back(fit(f, box, options));
  if (outputs.size() > 1) {
    Provenance provenance = outputs[0].provenance();
    provenance.parameters["function"] = fmt::to_string(fmt::join(settings.all("function"), "\n"));
    provenance.parameters.erase("method");  // Each has its own.
    return Field<T>(outputs, names).with_provenance(std::move(provenance));
  }
  const Field<T> found = outputs[0].with_names({outputs[0].names().inputs, names});
  // Users' scripts read the layout of an expansion.
  const bool is_expanded = settings.has("output") && options.method == FitMethod::automatic;
  return is_expanded ? expanded(found, options.basis) : found;
}

/// Of a function that can be sampled anywhere.
template <Real T>
Field<T> fit_function(const Settings& settings, Basis basis) {
  settings.refuse_any({"x_columns", "y_columns"}, "needs --data");
  const Box<T> box = read_box<T>(settings, read_dim(settings));
  return fit_formulas(settings, box, read_fit_options(settings, box, basis));
}

Exit run_fit(const Settings& settings) {
  if (settings.has("data") == settings.has("function")) {
    throw InputError("give either --function or --data; --help has an example");
  }
  require_writable_output(settings);
  const Basis basis = read_basis(settings);
  return with_precision(read_precision(settings), [&]<Real T>() {
    Results results;
    const Field<T> f = settings.has("data") ? fit_table<T>(settings, basis, results)
                                            : fit_function<T>(settings, basis);
    if (settings.has("output")) save(settings.text("output"), f);
    const Matrix<T> points = read_at(settings, f.box());
    describe_outputs(f, results, [&](const Field<T>& output, Results& own) {
      describe_values(settings, output, points, own);
      describe_fit(output, own);
    });
    results.print(settings);
    return worst_accuracy(f).missed() ? Exit::check_failed : Exit::done;
  });
}

}  // namespace

Command fit_command() {
  return {"fit", "Approximate and integrate a formula or a table of samples",
          "hypercheb fit --dim 5 --box 0:1 --function 'exp(-sum(i, x[i]^2))' --at 0.5 -o f.h5",
          concatenated(
              {{{"function", "FORMULA",
                 "The function, in x1..xQ; or NAME=FORMULA for each of several outputs",
                 Option::repeated}},
               table_options(),
               {option::dim,
                option::box,
                option::let,
                option::tolerance,
                option::max_samples,
                {"method", "NAME", "The form: auto (default), sparse or train"},
                {"cover", "WHERE",
                 "Where the tolerance must hold: box (default), or bulk for typical points"},
                option::breakpoint},
               set_options(),
               rule_options(),
               {{"basis", "NAME", "Of the saved coefficients: chebyshev (default) or legendre"},
                option::precision,
                option::check_rounding,
                option::at,
                option::gradient,
                option::output,
                option::json}}),
          run_fit};
}

}  // namespace hypercheb::pipeline
