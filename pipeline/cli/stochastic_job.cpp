#include "cli/stochastic_job.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "cli/options.hpp"
#include "files/places.hpp"
#include "files/toml_file.hpp"
#include "hypercheb/core/limits.hpp"
#include "hypercheb/formula/formula.hpp"

namespace hypercheb::pipeline {

using namespace stochastic;

namespace {

/// [0, 1] or [[0, 1], [0, 2]], as --box would have it.
std::string box_flag(const TomlValue& box) {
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

/// Looks a setting up among the flags and then in the file, and records the value that is used.
class Sources {
 public:
  Sources(const Settings& flags, const TomlValue& file) : flags_(flags) {
    file.allow_only(names_of(concatenated({{option::dim}, stochastic_settings()})));
    for (const TomlValue& entry : file.entries()) {
      if (entry.key == "dim" && entry.integer() != 2) entry.refuse("'dim' can only be 2 here");
      const bool is_centre = entry.key == "mean" || entry.key == "median";
      if (is_centre && (flags.has("mean") || flags.has("median"))) continue;
      Settings& line = lines_.try_emplace(entry.key, entry.place, "").first->second;
      line.add(entry.key, entry.key == "box" ? box_flag(entry) : entry.text());
    }
  }

  /// The settings that have `key`, if any do.
  const Settings& of(const std::string& key) const {
    return flags_.has(key) || !lines_.contains(key) ? flags_ : lines_.at(key);
  }
  bool has(const std::string& key) const { return of(key).has(key); }

  /// parse(text), with the setting's place in front of any complaint.
  template <class Parse>
  auto parsed(const std::string& key, std::string_view fallback, const Parse& parse) {
    const std::string& text = used[key] = of(key).text(key, fallback);
    const std::string& place = of(key).place();
    return at_place(place.empty() ? flag_of(key) : place, [&] { return parse(text); });
  }

  /// A user's file must give what the example's formula would otherwise stand in for.
  Function<double> formula(const std::string& key, std::string_view of_example) {
    if (flags_.has("problem") && !has(key) && key != "reaction") {
      throw InputError(fmt::format("{}: the key '{}' is missing; add a formula or a number",
                                   flags_.text("problem"), key));
    }
    return parsed(key, of_example,
                  [](const std::string& text) { return Formula(text, 2).function<double>(); });
  }

  void read(const std::string& key, double& value, bool may_vanish) {
    value = parsed(key, to_text(value), evaluate_constant<double>);
    if (value < 0 || (value == 0 && !may_vanish)) {
      of(key).refuse(key, may_vanish ? "cannot be negative" : "must be positive");
    }
    used[key] = to_text(value);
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

  Artifact::Parameters used;

 private:
  const Settings& flags_;
  std::map<std::string, Settings> lines_;
};

RandomDiffusionProblem read_problem(Sources& sources) {
  RandomDiffusionProblem problem{read_box<double>(sources.of("box"), 2)};
  sources.used["box"] = sources.of("box").text("box", "-1:1");
  problem.median_given = sources.has("median");
  if (problem.median_given && sources.has("mean")) {
    sources.of("median").refuse("median", "and the mean are both given; keep one");
  }
  problem.data = {
      sources.formula(problem.median_given ? "median" : "mean", "8 + sin(pi*(x1 + x2))"),
      sources.formula("reaction", "0"), sources.formula("source", "2*exp(x1 + 2*x2)")};
  problem.distribution =
      sources.parsed("distribution", name(problem.distribution), parse_distribution);
  Covariance& covariance = problem.covariance;
  covariance.kernel = sources.parsed("covariance", name(covariance.kernel), parse_kernel);
  sources.read("correlation_length", covariance.correlation_length, false);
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

}  // namespace

std::vector<Option> stochastic_settings() {
  return {{"modes", "M", "Terms of the Karhunen-Loeve expansion (default 20)"},
          {"level", "L", "Of the finest mesh and the largest Smolyak rule (default 3)"},
          {"method", "NAME", "sparse (default), full or monte-carlo"},
          option::box,
          {"mean", "FORMULA", "The mean of the coefficient a"},
          {"median", "FORMULA", "Its median, instead: exp(E ln a) if it is lognormal"},
          {"reaction", "FORMULA", "c >= 0 (default 0)"},
          {"source", "FORMULA", "f"},
          {"distribution", "NAME", "uniform (default) or lognormal"},
          {"covariance", "NAME", "exponential (default) or gaussian"},
          {"correlation_length", "R", "Of the covariance (default 1)"},
          {"variance", "V", "Of the covariance (default 1): ln a has V, a uniform a has V/3"},
          {"growth", "G", "How fast the Gauss rules grow with the level (default 1)"},
          {"cells", "N", "Across the shorter side of the mesh of level 0 (default 10)"},
          {"preconditioner", "NAME", "multigrid (default), wavelets or hats"},
          {"combine", "NAME", "For the sparse variance: variances (default) or second-moments"},
          {"samples", "N", "Of monte-carlo (default 1000)"},
          {"seed", "N", "Of monte-carlo (default 1)"}};
}

StochasticJob read_stochastic_job(const Settings& flags, const TomlValue& file) {
  Sources sources(flags, file);
  StochasticJob job{read_problem(sources), read_options(sources), sources.used};
  // A file may serve several methods, but a flag that has no effect is a slip.
  for (const Option& setting : stochastic_settings()) {
    if (flags.has(setting.name) && !job.parameters.contains(std::string(setting.name))) {
      flags.refuse(setting.name, fmt::format("has no effect on the method {}; drop it, or set "
                                             "--method",
                                             name(job.options.method)));
    }
  }
  return job;
}

}  // namespace hypercheb::pipeline
