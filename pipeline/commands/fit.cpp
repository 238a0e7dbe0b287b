#include "hypercheb/approximation/fit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/precision.hpp"
#include "base/text.hpp"
#include "cli/inputs.hpp"
#include "cli/options.hpp"
#include "cli/questions.hpp"
#include "commands/commands.hpp"
#include "commands/fit_table.hpp"
#include "files/descriptor.hpp"
#include "hypercheb/approximation/random_inputs.hpp"
#include "hypercheb/formula/formula.hpp"
#include "output/describe.hpp"

namespace hypercheb::pipeline {
namespace {

/// A breakpoint may name its axis by its variable.
template <Real T>
Settings with_numbered_axes(const Settings& settings, const RandomInputs<T>& inputs) {
  Settings numbered = settings.only({"let"});
  for (const std::string& text : settings.all("breakpoint")) {
    const auto [key, places] = keyed(text);
    const auto axis = std::ranges::find(inputs, key, &RandomInput<T>::name) - inputs.begin();
    numbered.add("breakpoint",
                 axis < std::ssize(inputs) ? fmt::format("x{}:{}", axis + 1, places) : text);
  }
  return numbered;
}

template <Real T>
FitOptions<T> read_fit_options(const Settings& settings, const Box<T>& box,
                               const RandomInputs<T>& inputs, Basis basis) {
  FitOptions<T> options{read_tolerance(settings), read_max_samples(settings),
                        read_at(settings, box)};
  options.basis = basis;
  options.check_rounding = settings.has("check_rounding");
  options.method = parse_fit_method(settings.text("method", "auto"));
  if (settings.has("cover")) options.cover = parse_cover(settings.text("cover"));
  options.breakpoints = read_breakpoints<T>(with_numbered_axes(settings, inputs), box.dim());
  if (settings.has("level")) {
    options.set = read_set_definition(settings, box.dim());
    options.rule = read_rule_options(settings, inputs.empty() ? options.set->shape : Shape::total,
                                     PointKind::leja);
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
Formulas read_formulas(const Settings& settings, int dim, const FormulaScope& scope) {
  const std::vector<std::string> texts = settings.all("function");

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
Field<T> fit_formulas(const Settings& settings, const Box<T>& box, const RandomInputs<T>& inputs,
                      const FitOptions<T>& options) {
  const auto [names, formulas] =
      read_formulas(settings, box.dim(), scope_of(inputs, read_constants(settings)));
  std::vector<Field<T>> outputs;
  outputs.reserve(formulas.size());
  for (const Formula& f : formulas)
    outputs.push_back(inputs.empty() ? fit(f, box, options) : fit(f, inputs, options));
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

std::vector<Option> model_options() {
  return {{"model", "COMMAND",
           "Instead, a program: it reads a CSV table of points, and prints a row for each"},
          {"runs", "FILE", "A CSV file that keeps each run of the model, so that none is repeated"},
          {"jobs", "N", "Batches of the model to run at once (default 1)", Option::value, 'j'},
          {"launcher", "PREFIX", "Shell words to put before each batch, such as 'srun -N1 -n1'"},
          {"batch_size", "N", "The most points in a batch (default 256)"}};
}

template <Real T>
Model<T> read_model(const Settings& settings, int dim, const VariableNames& names) {
  ModelCommand command{settings.text("model"), settings.integer("jobs", 1),
                       settings.text("launcher", "")};
  command.batch_size = settings.count("batch_size", command.batch_size);
  const std::filesystem::path runs = settings.text("runs", "");
  if (settings.has("runs") && runs.empty()) settings.refuse("runs", "needs the name of a file");
  const auto place = [](const std::filesystem::path& path) {
    return weakly_canonical(absolute(follow_links(path)));
  };
  if (settings.has("runs") && settings.has("output") &&
      place(runs) == place(settings.text("output")))
    settings.refuse("output", "would overwrite the runs; choose another name");
  return {std::move(command), dim, {names, runs}};
}

/// Of a function that can be sampled anywhere.
template <Real T>
Field<T> fit_function(const Settings& settings, Basis basis) {
  settings.refuse_any({"x_columns", "y_columns"}, "needs --data");
  const RandomInputs<T> inputs = read_inputs<T>(settings);
  const Box<T> box = read_domain(settings, inputs);
  const FitOptions<T> options = read_fit_options(settings, box, inputs, basis);
  if (!settings.has("model")) return fit_formulas(settings, box, inputs, options);
  const Model<T> model = read_model<T>(settings, box.dim(), {scope_of(inputs).variables});
  return inputs.empty() ? fit(model, box, options) : fit(model, inputs, options);
}

Exit run_fit(const Settings& settings) {
  if (settings.has("data") + settings.has("function") + settings.has("model") != 1) {
    throw InputError("give either --function or --data, or else --model; --help has an example");
  }
  if (!settings.has("model")) settings.refuse_any(names_of(model_options()), "needs --model");
  require_writable_output(settings);
  const Basis basis = read_basis(settings);
  return with_precision(read_precision(settings), [&]<Real T>() {
    const Questions<T> questions(settings);
    Results results;
    const Field<T> f = settings.has("data") ? fit_table<T>(settings, basis, results)
                                            : fit_function<T>(settings, basis);
    if (settings.has("output")) save(settings.text("output"), f);
    const Matrix<T> points = read_at(settings, f.box());
    describe_outputs(f, results, [&](const Field<T>& output, Results& own) {
      describe_values(settings, output, points, own);
      describe_fit(output, own);
      questions.answer(output, own);
    });
    results.print(settings);
    return worst_accuracy(f).missed() ? Exit::check_failed : Exit::done;
  });
}

}  // namespace

Command fit_command() {
  return {"fit", "Approximate and integrate a formula, a table of samples or a program",
          "hypercheb fit --dim 5 --box 0:1 --function 'exp(-sum(i, x[i]^2))' --at 0.5 -o f.h5",
          concatenated(
              {{{"function", "FORMULA",
                 "The function, in x1..xQ; or NAME=FORMULA for each of several outputs",
                 Option::repeated}},
               table_options(),
               model_options(),
               {option::dim,
                option::box,
                option::variable,
                option::let,
                option::tolerance,
                option::max_samples,
                {"method", "NAME", "The form: auto (default), sparse or train"},
                {"cover", "WHERE",
                 "Where the tolerance must hold: box (default), or bulk for typical points"},
                option::breakpoint},
               set_options(),
               rule_options(),
               question_options(),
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
