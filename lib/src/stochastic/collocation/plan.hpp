// Which solves a method needs, whether they fit in memory, and who does them.
#pragma once

#include <span>
#include <vector>

#include "hypercheb/stochastic/collocation.hpp"
#include "hypercheb/stochastic/smolyak.hpp"

namespace hypercheb::stochastic {

/// The solves on one mesh.
struct Stage {
  Mesh mesh;
  Index solves = 0;
  SmolyakDefinition rule;      ///< The points are those of its ladder. Monte Carlo uses its law.
  bool estimate_only = false;  ///< It serves the error estimate, and not the result.
};

/// The stages from the finest mesh down, one level at a time. Throws if an option has no meaning
/// or the job is too large.
std::vector<Stage> plan_stages(const RandomDiffusionProblem& problem,
                               const RandomDiffusionOptions& options);

/// The time of one solve, in arbitrary units.
double solve_cost(const Mesh& mesh);

/// The solves first, …, first + count − 1 of a stage.
struct Share {
  Index first = 0;
  Index count = 0;
};

/// A rank's share of each stage. The dearest solves are dealt first, each to the rank with the
/// least work, so the many cheap ones level the loads.
std::vector<Share> share_out(std::span<const Stage> stages, int rank, int ranks);

}  // namespace hypercheb::stochastic
