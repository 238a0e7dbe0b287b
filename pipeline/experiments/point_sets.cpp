// How much a least-squares fit owes to the luck of its points.
#include <fmt/format.h>

#include <algorithm>

#include "base/precision.hpp"
#include "cli/options.hpp"
#include "experiments/errors.hpp"
#include "experiments/experiments.hpp"
#include "papers/paper_problems.hpp"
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

std::vector<std::string> check_spread(const Settings& settings, Plan& /*plan*/) {
  validate(read_set_definition(settings));
  read_scattered(settings);
  read_precision(settings);
  for (const std::string& name : settings.list("functions")) paper_function<double>(name, 1);
  if (settings.integer("draws") < 1) settings.refuse("draws", "must be at least 1");
  return {};
}

template <Real T>
Measurements one_draw(const Settings& settings, const IndexSet& indices,
                      const RuleOptions& options) {
  const Rule<T> rule = least_squares_rule<T>(indices, options);
  Measurements measurements;
  measurements.add("gram_kappa", rule.gram_kappa());
  add_fit_errors(measurements, rule, settings.list("functions"));
  return measurements;
}

Measurements measure_spread(const Settings& settings, const Inputs& /*inputs*/) {
  const IndexSet indices(read_set_definition(settings));
  std::vector<Measurements> draws;
  RuleOptions options = read_scattered(settings);
  for (int k = 0; k < settings.integer("draws"); ++k, options.seed += seed_step) {
    draws.push_back(with_precision(read_precision(settings), [&]<Real T>() {
      return one_draw<T>(settings, indices, options);
    }));
  }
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
  return {{"spread", quadrature_keys({"functions", "draws"}), check_spread, measure_spread}};
}

}  // namespace hypercheb::pipeline
