#include <fmt/format.h>

#include "cli/options.hpp"
#include "cli/stochastic_job.hpp"
#include "commands/commands.hpp"
#include "commands/stochastic_result.hpp"
#include "hypercheb/core/error.hpp"
#include "io/stored_stochastic.hpp"
#include "process/ranks.hpp"

namespace hypercheb::pipeline {
namespace {

/// Each rank reads the problem file itself, and a stale copy would give a plausible wrong sum.
void require_one_job(const StochasticJob& job, const stochastic::Team& team) {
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
  const StochasticJob job = read_stochastic_job(
      settings, settings.has("problem") ? read_toml(settings.text("problem")) : TomlValue());
  const Matrix<double> at = read_at(settings, job.problem.box);
  const bool writes = team.rank() == 0 && settings.has("output");
  if (writes) require_writable_output(settings);
  require_one_job(job, team);
  const stochastic::RandomDiffusionSolution solution = solve(job.problem, job.options, team);
  if (team.rank() != 0) return Exit::done;

  Artifact artifact("stochastic", Precision::binary64, job.parameters);
  put_stochastic(artifact, solution);
  if (writes) artifact.write(settings.text("output"));
  Results results;
  results.add_at("means", "mean", settings, evaluate(solution.mesh, solution.mean.values, at));
  results.add_at("variances", "variance", settings,
                 evaluate(solution.mesh, solution.variance.values, at));
  describe_stochastic(artifact, results);
  if (team.size() > 1) results.add_count("ranks", team.size());
  results.add_warnings(solution.warnings);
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
