// The TOML form of a problem with a random coefficient; docs/stochastic.md describes it.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "files/places.hpp"
#include "files/toml_file.hpp"
#include "hypercheb/core/limits.hpp"
#include "hypercheb/formula/formula.hpp"
#include "io/problems/overrides.hpp"
#include "io/problems/values.hpp"
#include "options/coordinates.hpp"

namespace hypercheb {

using namespace stochastic;

namespace {

std::vector<std::string_view> keys() {
  return {"modes",
          "level",
          "method",
          "box",
          "mean",
          "median",
          "reaction",
          "source",
          "distribution",
          "covariance",
          "correlation_length",
          "variance",
          "growth",
          "cells",
          "preconditioner",
          "combine",
          "samples",
          "seed",
          "let"};
}

/// [0, 1] or [[0, 1], [0, 2]], as the option would have it.
std::string box_text(const TomlValue& box) {
  const bool nested = !box.items.empty() && box.items[0].type == TomlValue::array;
  std::vector<std::string> intervals;
  for (const TomlValue& interval : nested ? box.items : std::vector{box}) {
    const std::vector<std::string> ends = interval.texts();
    if (ends.size() != 2 || (nested && box.items.size() != 2)) {
      box.refuse("'box' needs [lower, upper], or one such pair for each of the two axes");
    }
    intervals.push_back(fmt::format("{}:{}", ends[0], ends[1]));
  }
  return fmt::format("{}", fmt::join(intervals, ","));
}

/// As the option would have it.
std::string option_text(const TomlValue& entry) {
  if (entry.key == "box") return box_text(entry);
  if (entry.key == "correlation_length") return fmt::format("{}", fmt::join(entry.texts(), ","));
  return entry.text();
}

/// Looks a setting up among the overrides and then in the file, and records the value that is used.
class Sources {
 public:
  Sources(const Settings& overrides, const TomlValue& file, std::string name,
          const NamedData<double>& data)
      : overrides_(overrides), data_(data), name_(std::move(name)) {
    std::vector<std::string_view> known = keys();
    known.insert(known.begin(), "dim");
    file.allow_only(known);
    constants_ = read_let<double>(file, known);
    if (!constants_.empty()) used["let"] = to_text(constants_);
    for (const TomlValue& entry : file.entries()) {
      if (entry.key == "let") continue;
      if (entry.key == "dim" && entry.integer() != 2) entry.refuse("'dim' can only be 2 here");
      const bool is_centre = entry.key == "mean" || entry.key == "median";
      if (is_centre && (overrides.has("mean") || overrides.has("median"))) continue;
      Settings& line = lines_.try_emplace(entry.key, entry.place, "").first->second;
      line.add(entry.key, option_text(entry));
    }
  }

  /// The settings that have `key`, if any do.
  const Settings& of(const std::string& key) const {
    return overrides_.has(key) || !lines_.contains(key) ? overrides_ : lines_.at(key);
  }
  bool has(const std::string& key) const { return of(key).has(key); }

  /// parse(text), with the setting's place in front of any complaint.
  template <class Parse>
  auto parsed(const std::string& key, std::string_view fallback, const Parse& parse) {
    const std::string& text = used[key] = of(key).text(key, fallback);
    const std::string& place = of(key).place();
    return at_place(place.empty() ? option_name(key) : place, [&] { return parse(text); });
  }

  /// Only the reaction has a default.
  Function<double> formula(const std::string& key) {
    if (!has(key) && key != "reaction") {
      throw InputError(
          fmt::format("{}: the key '{}' is missing; add a formula or a number", name_, key));
    }
    return parsed(key, "0", [&](const std::string& text) -> Function<double> {
      if (data_.contains(text)) return data_.at(text);
      return Formula(text, 2, {.constants = constants_}).function<double>();
    });
  }

  Box<double> box() {
    used["box"] = of("box").text("box", "-1:1");
    return read_box<double>(of("box"), 2, constants_);
  }

  /// One number, or with `is_by_axis` perhaps one for each axis.
  std::vector<double> numbers(const std::string& key, double usual, bool may_vanish,
                              bool is_by_axis) {
    std::vector<double> values = parsed(key, to_text(usual), [&](const std::string& text) {
      std::vector<double> found;
      for (const std::string& item : split_list(text))
        found.push_back(evaluate_constant<double>(item, constants_));
      return found;
    });
    if (values.size() > (is_by_axis ? 2 : 1)) {
      of(key).refuse(key, is_by_axis ? "needs one number, or one for each of the two axes"
                                     : "needs one number");
    }
    const double least = std::ranges::min(values);
    if (least < 0 || (least == 0 && !may_vanish)) {
      of(key).refuse(key, may_vanish ? "cannot be negative" : "must be positive");
    }
    used[key] = fmt::format("{}", fmt::join(values, ","));
    return values;
  }

  void read(const std::string& key, double& value, bool may_vanish) {
    value = numbers(key, value, may_vanish, false)[0];
  }

  template <std::integral Whole>
  void read(const std::string& key, Whole& value, long long least, long long most) {
    const long long given = of(key).count(key, static_cast<long long>(value));
    if (given < least || given > most) {
      of(key).refuse(key, fmt::format("must be from {} to {}, not {}", least, most, given));
    }
    value = static_cast<Whole>(given);
    used[key] = std::to_string(given);
  }

  Parameters used;

 private:
  const Settings& overrides_;
  const NamedData<double>& data_;
  std::string name_;
  NamedConstants constants_;
  std::map<std::string, Settings> lines_;
};

RandomDiffusionProblem read_data(Sources& sources) {
  RandomDiffusionProblem problem{sources.box()};
  problem.median_given = sources.has("median");
  if (problem.median_given && sources.has("mean")) {
    sources.of("median").refuse("median", "and the mean are both given; keep one");
  }
  problem.data = {sources.formula(problem.median_given ? "median" : "mean"),
                  sources.formula("reaction"), sources.formula("source")};
  problem.distribution =
      sources.parsed("distribution", name(problem.distribution), parse_distribution);
  Covariance& covariance = problem.covariance;
  covariance.kernel = sources.parsed("covariance", name(covariance.kernel), parse_kernel);
  const std::vector<double> lengths =
      sources.numbers("correlation_length", covariance.correlation_length, false, true);
  if (lengths.size() == 1) {
    covariance.correlation_length = lengths[0];
  } else {
    covariance.correlation_lengths = {lengths[0], lengths[1]};
  }
  sources.read("variance", covariance.variance, true);
  return problem;
}

RandomDiffusionOptions read_options(Sources& sources) {
  RandomDiffusionOptions options;
  sources.read("modes", options.modes, 1, max_dim);
  sources.read("level", options.level, 0, 40);
  sources.read("cells", options.coarse_cells, 2, 10'000);
  options.method = sources.parsed("method", name(options.method), parse_method);
  options.preconditioner =
      sources.parsed("preconditioner", name(options.preconditioner), parse_preconditioner);
  if (options.method == Method::monte_carlo) {
    sources.read("samples", options.samples, 2, 2'000'000'000);
    sources.read("seed", options.seed, 0, 1LL << 53);
  } else {
    sources.read("growth", options.growth, false);
  }
  if (options.method == Method::sparse) {
    options.combine = sources.parsed("combine", name(options.combine), parse_combine);
  }
  return options;
}

RandomDiffusionJob read_job(TomlValue file, const std::string& name, const Overrides& overrides,
                            const NamedData<double>& data) {
  const Settings given = settings_of(overrides, keys());
  set_constants(given, file);
  Sources sources(given, file, name, data);
  RandomDiffusionJob job{read_data(sources), read_options(sources), sources.used};
  // A file may serve several methods, but an option that has no effect is a slip.
  for (const auto& [key, value] : overrides) {
    if (job.parameters.contains(key)) continue;
    given.refuse(key, fmt::format("has no effect on the method {}; drop it, or set `method`",
                                  stochastic::name(job.options.method)));
  }
  return job;
}

}  // namespace

RandomDiffusionJob read_random_problem(const std::filesystem::path& path,
                                       const Overrides& overrides, const NamedData<double>& data) {
  return read_job(read_toml(path), path, overrides, data);
}

RandomDiffusionJob parse_random_problem(std::string_view text, const Overrides& overrides,
                                        const std::string& name, const NamedData<double>& data) {
  return read_job(parse_toml(text, name), name, overrides, data);
}

}  // namespace hypercheb
