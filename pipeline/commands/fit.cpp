#include "hypercheb/approximation/fit.hpp"

#include "base/precision.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "commands/fit_table.hpp"
#include "hypercheb/formula/formula.hpp"
#include "output/describe.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
Field<T> fit_formula(const Settings& settings, Basis basis) {
  settings.refuse_any({"x_columns", "y_columns"}, "needs --data");
  const Box<T> box = read_box<T>(settings, read_dim(settings));
  const Formula f(settings.text("function"), box.dim(), read_scope(settings));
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
  const Field<T> found = fit(f, box, options);
  // Users' scripts read the layout of an expansion.
  return settings.has("output") && options.method == FitMethod::automatic ? expanded(found, basis)
                                                                          : found;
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
                                            : fit_formula<T>(settings, basis);
    if (settings.has("output")) save(settings.text("output"), f);
    describe_values(settings, f, read_at(settings, f.box()), results);
    describe_fit(f, results);
    results.print(settings);
    return f.accuracy().missed() ? Exit::check_failed : Exit::done;
  });
}

}  // namespace

Command fit_command() {
  return {"fit", "Approximate and integrate a formula or a table of samples",
          "hypercheb fit --dim 5 --box 0:1 --function 'exp(-sum(i, x[i]^2))' --at 0.5 -o f.h5",
          concatenated(
              {{{"function", "FORMULA", "The function, in x1..xQ"}},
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
