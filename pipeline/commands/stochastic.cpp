#include <fmt/format.h>

#include "artifact/artifact.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "hypercheb/core/error.hpp"
#include "output/describe.hpp"
#include "process/ranks.hpp"
#include "requests/equation.hpp"

namespace hypercheb::pipeline {
namespace {

/// Each is a key of the file too.
std::vector<Option> stochastic_settings() {
  return {
      {"modes", "M", "Terms of the Karhunen-Loeve expansion (default 20)"},
      {"level", "L", "Of the finest mesh and the largest Smolyak rule (default 3)"},
      {"method", "NAME", "sparse (default), full or monte-carlo"},
      option::box,
      option::let,
      {"mean", "FORMULA", "The mean of the coefficient a"},
      {"median", "FORMULA", "Its median, instead: exp(E ln a) if it is lognormal"},
      {"reaction", "FORMULA", "c >= 0 (default 0)"},
      {"source", "FORMULA", "f"},
      {"distribution", "NAME", "uniform (default) or lognormal"},
      {"covariance", "NAME", "exponential (default) or gaussian"},
      {"correlation_length", "R[,R]", "Of the covariance: one, or one for each axis (default 1)"},
      {"variance", "V", "Of the covariance (default 1): ln a has V, a uniform a has V/3"},
      {"growth", "G", "How fast the Gauss rules grow with the level (default 1)"},
      {"cells", "N", "Across the shorter side of the mesh of level 0 (default 10)"},
      {"preconditioner", "NAME", "multigrid (default), wavelets or hats"},
      {"combine", "NAME", "For the sparse variance: variances (default) or second-moments"},
      {"samples", "N", "Of monte-carlo (default 1000)"},
      {"seed", "N", "Of monte-carlo (default 1)"}};
}

/// Each rank reads the problem file itself, and a stale copy would give a plausible wrong sum.
void require_one_job(const RandomDiffusionJob& job, const stochastic::Team& team) {
  std::string text;
  for (const auto& [key, value] : job.parameters) text += fmt::format("{}={}\n", key, value);
  const auto own = static_cast<double>(std::stoull(hash_of(text).substr(0, 12), nullptr, 16));
  std::vector<double> hashes(team.size(), 0);
  hashes[team.rank()] = own;
  team.sum(hashes);
  if (std::count(hashes.begin(), hashes.end(), own) != team.size()) {
    throw InputError("the ranks read different problems; give all the same file and flags");
  }
}

Exit solve_and_report(const Settings& settings, const stochastic::Team& team) {
  const RandomDiffusionJob job = read_random_job(settings);
  const Matrix<double> at = read_at(settings, job.problem.box, job.parameters);
  const bool writes = team.rank() == 0 && settings.has("output");
  if (writes) require_writable_output(settings);
  require_one_job(job, team);
  const stochastic::RandomDiffusionSolution solution = solve(job.problem, job.options, team);
  if (team.rank() != 0) return Exit::done;

  const Field<double> moments = solution.field().with_provenance({job.parameters});
  if (writes) save(settings.text("output"), moments);
  Results results;
  describe_values(settings, moments, at, results);
  describe_stochastic(solution, results);
  if (team.size() > 1) results.add_count("ranks", team.size());
  results.print(settings);
  return Exit::done;
}

Exit run_stochastic(const Settings& settings) {
  return run_on_ranks("hypercheb stochastic", [&](const stochastic::Team& team) {
    return solve_and_report(settings, team);
  });
}

}  // namespace

Command stochastic_command() {
  const Option problem{"problem", "PROBLEM",
                       "A TOML file, whose keys are the flags (default: Bieri's example)",
                       Option::optional_positional};
  return {
      "stochastic", "Solve -div(a grad u) + c u = f with a random coefficient a",
      "hypercheb stochastic --modes 20 --level 3 --at 0.5 -o result.h5",
      concatenated({{problem}, stochastic_settings(), {option::at, option::output, option::json}}),
      run_stochastic};
}

}  // namespace hypercheb::pipeline
