#include "requests/choices.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "base/precision.hpp"

namespace hypercheb {
namespace {

template <Real T>
Matrix<T> points_at(const Settings& settings, const Box<T>& box, const NamedConstants& constants) {
  const std::vector<std::string> given = settings.all("at");
  if (given.empty() && !settings.has("file")) {
    settings.refuse_any({"gradient"}, "needs a point; add `check_points`");
  }
  Matrix<T> points(given.size(), box.dim());
  for (Index i = 0; i < points.rows(); ++i) {
    points.row(i) = read_point<T>(settings, "at", given[i], box.dim(), constants);
  }
  box.to_reference(points);
  return points;
}

}  // namespace

Settings settings_from(const Parameters& recorded) {
  return Settings(std::vector<Settings::Item>(recorded.begin(), recorded.end()));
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
  options.seed = read_seed(settings);
  return options;
}

std::uint64_t read_seed(const Settings& settings) {
  if (settings.count("seed", 0) < 0) settings.refuse("seed", "cannot be negative");
  return settings.count("seed", 0);
}

void refuse_set_options(const Settings& settings, std::string_view complaint) {
  settings.refuse_any({"level", "shape", "max_degree", "weights", "points", "oversampling", "seed"},
                      complaint);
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

template <Real T>
Matrix<T> read_at(const Settings& settings, const Box<T>& box) {
  return points_at(settings, box, read_constants(settings));
}

template <Real T>
Matrix<T> read_at(const Settings& settings, const Box<T>& box, const Parameters& recorded) {
  return points_at(settings, box, split_constants(settings_from(recorded)));
}

#define INSTANTIATE(T)                                                           \
  template Matrix<T> read_at(const Settings&, const Box<T>&, const Parameters&); \
  template Matrix<T> read_at(const Settings&, const Box<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
