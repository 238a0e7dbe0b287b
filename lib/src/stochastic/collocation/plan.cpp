#include "stochastic/collocation/plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"
#include "stochastic/collocation/ensemble.hpp"
#include "stochastic/smolyak/ladder.hpp"

namespace hypercheb::stochastic {
namespace {

void check(const RandomDiffusionOptions& options) {
  require_between("the number of modes", options.modes, 1, max_dim);
  if (options.method == Method::monte_carlo) {
    require_between("the number of samples", options.samples, 2, member_limit);
  }
}

/// The sums of all stages are kept to the end, but only one stage is at work at a time.
void require_room(std::span<const Stage> stages, const RandomDiffusionOptions& options) {
  const bool sampled = options.method == Method::monte_carlo;
  double kept = 0, working = 0;
  for (const Stage& stage : stages) {
    kept += PowerSums::bytes(stage, options);
    working = std::max(working, working_bytes(stage, options));
  }
  if (sampled) {
    require_memory(kept + working,
                   fmt::format("level {} with {} modes", options.level, options.modes),
                   "lower the level or the modes");
    return;
  }
  SmolyakDefinition top = stages.front().rule;
  top.level = options.level;
  require_points(top, kept + working + ladder_bytes(top),
                 "lower the level or the modes, or use the method monte-carlo");
}

/// How many of `count` jobs each rank takes, if each goes to the rank with the least load.
std::vector<Index> deal(Index count, double cost, std::vector<double>& loads) {
  const auto fitting = [&](double height, double load) {
    return static_cast<Index>(std::max(height - load, 0.0) / cost);
  };
  // Bisect for the highest common load that the jobs can fill, and deal the rest one by one.
  double low = *std::min_element(loads.begin(), loads.end());
  double high = low + cost * static_cast<double>(count + 1);
  while (high - low > cost / 2) {
    const double middle = (low + high) / 2;
    Index taken = 0;
    for (const double load : loads) taken += fitting(middle, load);
    (taken <= count ? low : high) = middle;
  }
  std::vector<Index> counts(loads.size());
  for (std::size_t rank = 0; rank < loads.size(); ++rank) {
    counts[rank] = fitting(low, loads[rank]);
    loads[rank] += cost * static_cast<double>(counts[rank]);
    count -= counts[rank];
  }
  for (; count > 0; --count) {
    const auto lightest = std::min_element(loads.begin(), loads.end());
    *lightest += cost;
    ++counts[lightest - loads.begin()];
  }
  return counts;
}

}  // namespace

std::vector<Stage> plan_stages(const RandomDiffusionProblem& problem,
                               const RandomDiffusionOptions& options) {
  check(options);
  const Mesh finest(problem.box, options.level, options.coarse_cells);
  const Law law = problem.distribution == CoefficientModel::uniform ? Law::uniform : Law::normal;
  const bool sparse = options.method == Method::sparse;
  std::vector<Stage> stages;
  for (int drop = 0; drop <= (sparse ? options.level : std::min(options.level, 1)); ++drop) {
    const int level = options.level - drop;
    const SmolyakDefinition rule{law, options.modes, sparse ? drop : level, options.growth};
    // A count that is over the limit is refused below, and need only fit its type.
    const Index solves = options.method == Method::monte_carlo
                             ? options.samples
                             : static_cast<Index>(std::min(ladder_size(rule), 1e18));
    stages.push_back({finest.at_level(level), solves, rule, !sparse && drop > 0});
  }
  require_room(stages, options);
  return stages;
}

double solve_cost(const Mesh& mesh) {
  // Multigrid solves level 0 directly, in about a third of the time for each vertex.
  return static_cast<double>(mesh.vertices()) * (mesh.level() == 0 ? 0.3 : 1);
}

std::vector<Share> share_out(std::span<const Stage> stages, int rank, int ranks) {
  if (rank < 0 || rank >= ranks) {
    throw InputError(fmt::format("a team of {} has no rank {}", ranks, rank));
  }
  std::vector<double> loads(ranks, 0);
  std::vector<Share> shares;
  for (const Stage& stage : stages) {
    const std::vector<Index> counts = deal(stage.solves, solve_cost(stage.mesh), loads);
    shares.push_back({std::reduce(counts.begin(), counts.begin() + rank), counts[rank]});
  }
  return shares;
}

}  // namespace hypercheb::stochastic
