#include "cli/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/instantiate.hpp"
#include "base/precision.hpp"
#include "base/require.hpp"
#include "base/text.hpp"
#include "files/output_file.hpp"
#include "hypercheb/formula/formula.hpp"

namespace hypercheb::pipeline {
namespace {

/// One piece stands for every axis.
std::vector<std::string> for_each_axis(const Settings& settings, std::string_view name,
                                       std::string_view text, int dim) {
  std::vector<std::string> pieces = split_list(text);
  if (pieces.size() == 1) pieces.resize(dim, std::string(pieces[0]));
  if (std::ssize(pieces) != dim) {
    settings.refuse(name, fmt::format("{} has {} entries in {} dimensions; give one, or one for "
                                      "each axis",
                                      text, pieces.size(), dim));
  }
  return pieces;
}

template <Real T>
T constant(const Settings& settings, std::string_view name, std::string_view text) {
  try {
    return evaluate_constant<T>(text);
  } catch (const InputError& error) {
    settings.refuse(name, fmt::format("needs numbers: {}", error.what()));
  }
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

SetDefinition read_set_definition(const Settings& settings) {
  return read_set_definition(settings, settings.integer("dim"));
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

Precision read_precision(const Settings& settings, Precision fallback) {
  const Precision precision = parse_precision(settings.text("precision", name(fallback)));
  require_available(precision);
  return precision;
}

Precision inherited_precision(const Settings& settings, const Artifact& input) {
  input.require_precision(read_precision(settings, input.precision()));
  return input.precision();
}

std::vector<std::string_view> interval_ends(const Settings& settings, std::string_view interval,
                                            std::size_t axis) {
  std::vector<std::string_view> ends = split(interval, ':');
  if (ends.size() != 2) {
    settings.refuse("box", fmt::format("has '{}' on axis {}; write an interval as lower:upper",
                                       interval, axis + 1));
  }
  return ends;
}

template <Real T>
Box<T> read_box(const Settings& settings, int dim) {
  require_dim(dim);
  if (!settings.has("box")) return Box<T>(dim);
  const std::vector<std::string> intervals =
      for_each_axis(settings, "box", settings.text("box"), dim);
  Vector<T> lower(dim), upper(dim);
  for (int axis = 0; axis < dim; ++axis) {
    const std::vector<std::string_view> ends = interval_ends(settings, intervals[axis], axis);
    lower[axis] = constant<T>(settings, "box", ends[0]);
    upper[axis] = constant<T>(settings, "box", ends[1]);
  }
  return {lower, upper};
}

template <Real T>
Matrix<T> read_at(const Settings& settings, const Box<T>& box) {
  const std::vector<std::string> given = settings.all("at");
  if (given.empty() && !settings.has("file")) {
    settings.refuse_any({"gradient"}, "needs a point; add --at");
  }
  Matrix<T> points(given.size(), box.dim());
  for (Index i = 0; i < points.rows(); ++i) {
    const std::vector<std::string> coordinates = for_each_axis(settings, "at", given[i], box.dim());
    for (int q = 0; q < box.dim(); ++q) points(i, q) = constant<T>(settings, "at", coordinates[q]);
  }
  box.to_reference(points);
  return points;
}

void require_writable_output(const Settings& settings) {
  if (settings.has("output")) const PendingFile trial(settings.text("output"));
}

Artifact::Parameters parameters_of(const SetDefinition& definition) {
  Artifact::Parameters parameters{{"shape", std::string(name(definition.shape))},
                                  {"dim", std::to_string(definition.dim)},
                                  {"level", std::to_string(definition.level)}};
  if (definition.max_degree != degree_limit) {
    parameters["max_degree"] = std::to_string(definition.max_degree);
  }
  if (!definition.weights.empty()) {
    parameters["weights"] = fmt::format("{}", fmt::join(definition.weights, ","));
  }
  return parameters;
}

Artifact::Parameters parameters_of(const RuleOptions& options) {
  Artifact::Parameters parameters{{"points", std::string(name(options.points))}};
  if (is_scattered(options.points)) parameters["oversampling"] = to_text(options.oversampling);
  if (options.seed != 0) parameters["seed"] = std::to_string(options.seed);
  return parameters;
}

#define INSTANTIATE(T)                            \
  template Box<T> read_box(const Settings&, int); \
  template Matrix<T> read_at(const Settings&, const Box<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
