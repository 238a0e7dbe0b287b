#include "requests/fit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/text.hpp"
#include "files/descriptor.hpp"
#include "hypercheb/approximation/random_inputs.hpp"
#include "requests/inputs.hpp"

namespace hypercheb {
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
                               const RandomInputs<T>& inputs) {
  FitOptions<T> options{read_tolerance(settings), read_max_samples(settings),
                        read_at(settings, box)};
  options.basis = read_basis(settings);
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
                       "needs `level`; without one the fit chooses its own basis and points");
  }
  return options;
}

template <Real T>
struct Functions {
  std::vector<std::string> names;  ///< None for a single function that has no name.
  std::vector<Function<T>> functions;
};

/// Each `function` is FORMULA, or NAME=FORMULA unless `function_names` has the names.
template <Real T>
Functions<T> read_functions(const Settings& settings, const NamedData<T>& data, int dim,
                            const FormulaScope& scope) {
  const std::vector<std::string> texts = settings.all("function");
  if (texts.empty()) settings.refuse("function", "or `model` is required");
  const auto function_of = [&](const std::string& text) {
    return data.contains(text) ? Function<T>(data.at(text))
                               : Formula(text, dim, scope).function<T>();
  };
  Functions<T> found{settings.all("function_names")};
  if (!found.names.empty()) {
    std::ranges::transform(texts, std::back_inserter(found.functions), function_of);
    return found;
  }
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
    found.functions.push_back(function_of(is_named ? text.substr(equals + 1) : text));
  }
  return found;
}

template <Real T>
Field<T> fit_each(const Settings& settings, const NamedData<T>& data, const Box<T>& box,
                  const RandomInputs<T>& inputs, const FitOptions<T>& options) {
  const auto [names, functions] =
      read_functions(settings, data, box.dim(), scope_of(inputs, read_constants(settings)));
  std::vector<Field<T>> outputs;
  outputs.reserve(functions.size());
  for (const Function<T>& f : functions)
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

template <Real T>
Model<T> read_model(const Settings& settings, const typename Model<T>::Batch& batch, int dim,
                    const VariableNames& names) {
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
  if (!batch) return {std::move(command), dim, {names, runs}};
  settings.refuse_any({"jobs", "launcher", "batch_size"}, "is for a model that is a shell command");
  return {batch, dim, {names, runs}};
}

}  // namespace

void refuse_model_options(const Settings& settings) {
  settings.refuse_any({"runs", "jobs", "launcher", "batch_size", "outputs"}, "needs `model`");
}

template <Real T>
Field<T> fit_function(const Settings& settings, const NamedData<T>& data,
                      const typename Model<T>::Batch& batch) {
  if (!settings.has("model")) refuse_model_options(settings);
  settings.refuse_any({"x_columns", "y_columns"}, "needs `data`");
  const RandomInputs<T> inputs = read_inputs<T>(settings);
  const Box<T> box = read_domain(settings, inputs);
  const FitOptions<T> options = read_fit_options(settings, box, inputs);
  if (!settings.has("model")) return fit_each(settings, data, box, inputs, options);
  const Model<T> model = read_model<T>(settings, batch, box.dim(),
                                       {scope_of(inputs).variables, settings.all("outputs")});
  return inputs.empty() ? fit(model, box, options) : fit(model, inputs, options);
}

template <Real T>
std::optional<std::string> method_of(const Field<T>& f) {
  const Parameters& parameters = f.provenance().parameters;
  if (parameters.contains("method")) return parameters.at("method");
  if (!parameters.contains("function") && !parameters.contains("model")) return {};
  return train_shape(f) ? "train" : "sparse";
}

#define INSTANTIATE(T)                                            \
  template std::optional<std::string> method_of(const Field<T>&); \
  template Field<T> fit_function(const Settings&, const NamedData<T>&, const Model<T>::Batch&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
