// How much a least-squares fit, or a solution from such fits, owes to the luck of its points.
#include <fmt/format.h>

#include <algorithm>

#include "base/precision.hpp"
#include "cli/options.hpp"
#include "experiments/errors.hpp"
#include "experiments/experiments.hpp"
#include "papers/named_problems.hpp"
#include "study/plan.hpp"

namespace hypercheb::pipeline {
namespace {

/// Draw k has the seed k times this: a Halton start, or a random stream.
constexpr std::uint64_t seed_step = 1009;

RuleOptions read_scattered(const Settings& settings) {
  const RuleOptions options = read_rule_options(settings, Shape::cross);
  if (!is_scattered(options.points)) settings.refuse("points", "must be of a kind that has a seed");
  return options;
}

/// The paper's functions, which a case either fits or takes as solutions.
std::vector<std::string> subjects(const Settings& settings) {
  if (!settings.has("problems")) return settings.list("functions");
  settings.refuse_any({"functions"}, "cannot go with 'problems'; make a table for each");
  return settings.list("problems");
}

int read_draws(const Settings& settings) {
  if (settings.integer("draws") < 1) settings.refuse("draws", "must be at least 1");
  return settings.integer("draws");
}

std::vector<std::string> check_spread(const Settings& settings, Plan& /*plan*/) {
  validate(read_set_definition(settings));
  read_scattered(settings);
  read_precision(settings);
  for (const std::string& name : subjects(settings))
    paper_function<double>(name, 1, read_knots(settings));
  read_draws(settings);
  return {};
}

template <Real T>
Measurements one_draw(const Settings& settings, const IndexSet& indices,
                      const RuleOptions& options) {
  Measurements measurements;
  if (!settings.has("problems")) {
    const Rule<T> rule = least_squares_rule<T>(indices, options);
    measurements.add("gram_kappa", rule.gram_kappa());
    add_fit_errors(measurements, rule, settings);
    return measurements;
  }
  const HybridRules<T> rules = hybrid_rules<T>(indices, options);
  measurements.add("gram_kappa", rules.interior.gram_kappa());
  for (const std::string& name : subjects(settings)) {
    const PaperFunction<T> u = paper_function<T>(name, indices.dim(), read_knots(settings));
    add_errors<T>(measurements, name, solve(assemble(u.problem(), rules)).u, u.value, u.integral);
  }
  return measurements;
}

/// The values of each draw are in a row named after its seed.
std::vector<Measurements> all_draws(const Settings& settings) {
  const IndexSet indices(read_set_definition(settings));
  std::vector<Measurements> draws;
  RuleOptions options = read_scattered(settings);
  for (int k = 0; k < read_draws(settings); ++k, options.seed += seed_step) {
    draws.push_back(with_precision(read_precision(settings), [&]<Real T>() {
      return one_draw<T>(settings, indices, options);
    }));
    for (Measurements::Value& value : draws.back().values)
      value.row = fmt::format("draw={}", options.seed);
  }
  return draws;
}

Measurements measure_draws(const Settings& settings, const Inputs& /*inputs*/) {
  Measurements all;
  for (const Measurements& draw : all_draws(settings)) {
    all.values.insert(all.values.end(), draw.values.begin(), draw.values.end());
  }
  return all;
}

Measurements measure_spread(const Settings& settings, const Inputs& /*inputs*/) {
  std::vector<Measurements> draws = all_draws(settings);
  Measurements spread;
  for (const auto& [statistic, rank] : {std::pair<const char*, std::size_t>("least", 0),
                                        {"median", draws.size() / 2},
                                        {"greatest", draws.size() - 1}}) {
    for (std::size_t k = 0; k < draws[0].values.size(); ++k) {
      const auto value = [k](const Measurements& draw) {
        return parse_real<double>(draw.values[k].text);
      };
      std::sort(draws.begin(), draws.end(),
                [&](const auto& a, const auto& b) { return value(a) < value(b); });
      spread.values.push_back(draws[rank].values[k]);
      spread.values.back().row = fmt::format("draw={}", statistic);
    }
  }
  return spread;
}

}  // namespace

std::vector<Experiment> point_set_experiments() {
  const std::vector<std::string_view> keys =
      quadrature_keys({"functions", "problems", "knots", "draws"});
  const auto yield = [](const Settings& settings) -> Yield {
    return Yield{{"gram_kappa"}, {"draw"}}.add_each(subjects(settings), error_suffixes);
  };
  return {{"draws", keys, check_spread, measure_draws, yield},
          {"spread", keys, check_spread, measure_spread, yield}};
}

}  // namespace hypercheb::pipeline
