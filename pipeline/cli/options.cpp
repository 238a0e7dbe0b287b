#include "cli/options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "artifact/artifact.hpp"
#include "base/instantiate.hpp"
#include "base/precision.hpp"
#include "files/output_file.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
Matrix<T> points_at(const Settings& settings, const Box<T>& box, const NamedConstants& constants) {
  const std::vector<std::string> given = settings.all("at");
  if (given.empty() && !settings.has("file")) {
    settings.refuse_any({"gradient"}, "needs a point; add --at");
  }
  Matrix<T> points(given.size(), box.dim());
  for (Index i = 0; i < points.rows(); ++i) {
    points.row(i) = read_point<T>(settings, "at", given[i], box.dim(), constants);
  }
  box.to_reference(points);
  return points;
}

}  // namespace

std::vector<Option> set_options() {
  return {{"level", "D", "Use the set of multi-indices of this level"},
          {"shape", "S", "Of that set: cross (default), hyperbolic, total or tensor"},
          {"max_degree", "N", "A cap on the degree in each variable"},
          {"weights", "W,...", "One for each axis; a heavier axis gets lower degrees"}};
}

std::vector<Option> rule_options() {
  return {{"points", "P",
           "halton, sobol, random, quantized or relaxed, alias hybrid (least squares); leja, gauss "
           "or lobatto "
           "(interpolation)"},
          {"oversampling", "R", "Points per unknown in least squares (default 2.5)"},
          {"seed", "N", "Points to skip in a sequence, or the seed of random ones"}};
}

std::vector<Option> concatenated(std::initializer_list<std::vector<Option>> groups) {
  std::vector<Option> all;
  for (const std::vector<Option>& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

std::vector<std::string_view> names_of(const std::vector<Option>& options) {
  std::vector<std::string_view> names;
  names.reserve(options.size());
  for (const Option& option : options) names.push_back(option.name);
  return names;
}

FormulaScope read_scope(const Settings& settings) {
  return {.constants = read_constants(settings)};
}

SetDefinition read_set_definition(const Settings& settings) {
  return read_set_definition(settings, read_dim(settings));
}

SetDefinition read_set_definition(const Settings& settings, int dim) {
  return {parse_shape(settings.text("shape", "cross")), dim, settings.integer("level"),
          settings.integer("max_degree", degree_limit),
          settings.has("weights") ? settings.numbers("weights") : std::vector<double>()};
}

RuleOptions read_rule_options(const Settings& settings, Shape shape, PointKind usual) {
  RuleOptions options{parse_point_kind(
      settings.text("points", name(shape == Shape::tensor ? PointKind::gauss : usual)))};
  if (!is_scattered(options.points)) {
    settings.refuse_any(
        {"oversampling", "seed"},
        fmt::format(
            "is for least squares, but {} points interpolate; drop it, or choose halton points",
            name(options.points)));
  }
  options.oversampling = settings.number("oversampling", options.oversampling);
  if (!(options.oversampling >= 1)) settings.refuse("oversampling", "must be at least 1");
  if (settings.count("seed", 0) < 0) settings.refuse("seed", "cannot be negative");
  options.seed = settings.count("seed", 0);
  return options;
}

void refuse_set_options(const Settings& settings, std::string_view complaint) {
  settings.refuse_any(names_of(concatenated({set_options(), rule_options()})), complaint);
}

std::optional<double> read_tolerance(const Settings& settings) {
  return settings.has("tolerance") ? std::optional(settings.number("tolerance")) : std::nullopt;
}

std::optional<Index> read_max_samples(const Settings& settings) {
  if (!settings.has("max_samples")) return std::nullopt;
  return settings.count("max_samples");
}

std::vector<std::string> read_words(const Settings& settings, std::string_view name) {
  return settings.has(name) ? settings.list(name) : std::vector<std::string>();
}

Overrides read_overrides(const Settings& settings, const std::vector<std::string_view>& names) {
  Overrides overrides;
  for (const std::string_view name : names) {
    for (const std::string& value : settings.all(name)) overrides.emplace_back(name, value);
  }
  return overrides;
}

Basis read_basis(const Settings& settings) {
  return parse_basis(settings.text("basis", "chebyshev"));
}

Precision read_precision(const Settings& settings, Precision fallback) {
  const Precision precision = parse_precision(settings.text("precision", name(fallback)));
  require_available(precision);
  return precision;
}

SavedFile read_input(const Settings& settings, std::string_view kind) {
  SavedFile input(settings.text("input"));
  input.artifact().require_kind({kind});
  return input;
}

Precision inherited_precision(const Settings& settings, const SavedFile& input) {
  input.artifact().require_precision(read_precision(settings, input.precision()));
  return input.precision();
}

template <Real T>
Matrix<T> read_at(const Settings& settings, const Box<T>& box) {
  return points_at(settings, box, read_constants(settings));
}

template <Real T>
Matrix<T> read_at(const Settings& settings, const Box<T>& box, const Parameters& recorded) {
  const Settings of_problem(std::vector<Settings::Item>(recorded.begin(), recorded.end()));
  return points_at(settings, box, split_constants(of_problem));
}

template <Real T>
Field<T> read_output(const Settings& settings, const Field<T>& f) {
  const std::string& word = settings.text("field");
  if (!parse_real<double>(word) || std::ranges::count(f.names().outputs, word) > 0)
    return f.output(word);
  const int number = settings.integer("field");
  if (number < 1 || number > f.outputs()) {
    settings.refuse(
        "field", fmt::format("is {}, but the outputs are numbered 1 to {}", number, f.outputs()));
  }
  return f.output(number - 1);
}

void require_writable_output(const Settings& settings) {
  if (settings.has("output")) const PendingFile trial(settings.text("output"));
}

#define INSTANTIATE(T)                                                           \
  template Field<T> read_output(const Settings&, const Field<T>&);               \
  template Matrix<T> read_at(const Settings&, const Box<T>&, const Parameters&); \
  template Matrix<T> read_at(const Settings&, const Box<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
