#include "hypercheb/stochastic/collocation.hpp"

#include <algorithm>
#include <array>

#include "base/names.hpp"
#include "base/report_progress.hpp"
#include "hypercheb/core/error.hpp"
#include "stochastic/collocation/ensemble.hpp"
#include "stochastic/collocation/random_coefficient.hpp"
#include "stochastic/collocation/verdict.hpp"
#include "stochastic/smolyak/ladder.hpp"

namespace hypercheb::stochastic {
namespace {

constexpr std::array<std::string_view, 2> distribution_names{"uniform", "lognormal"};
constexpr std::array<std::string_view, 3> method_names{"sparse", "full", "monte-carlo"};
constexpr std::array<std::string_view, 2> combine_names{"variances", "second-moments"};

struct Statistics {
  Vector<double> mean;
  Vector<double> variance;
};

Statistics statistics(const PowerSums& sums, int rule) {
  const Vector<double> shift = sums.moment(rule, 1);
  return {sums.centre() + shift, sums.moment(rule, 2) - shift.cwiseAbs2()};
}

/// Σ_k (S_k − S_(k−1)) u_(L−k), where L is the level of stages[0], from the coarsest mesh up.
Statistics sparse_composite(std::span<const Stage> stages, std::span<const PowerSums> sums,
                            Combine combine) {
  const bool raw = combine == Combine::second_moments;
  const Vector<double> zero = Vector<double>::Zero(stages.back().mesh.vertices());
  Statistics total{zero, zero};
  const auto add = [&](double sign, const Statistics& term) {
    total.mean += sign * term.mean;
    total.variance += sign * term.variance;
    if (raw) total.variance += sign * term.mean.cwiseAbs2();
  };
  for (int k = static_cast<int>(stages.size()) - 1; k > 0; --k) {
    add(1, statistics(sums[k], k));
    add(-1, statistics(sums[k], k - 1));
    const Mesh& mesh = stages[k].mesh;
    total = {prolong(mesh, total.mean, mesh.level() + 1),
             prolong(mesh, total.variance, mesh.level() + 1)};
  }
  add(1, statistics(sums[0], 0));
  if (raw) total.variance -= total.mean.cwiseAbs2();
  return total;
}

/// The method's result on the mesh of stages[0].
Statistics combine_stages(std::span<const Stage> stages, std::span<const PowerSums> sums,
                          const RandomDiffusionOptions& options) {
  if (options.method == Method::sparse) {
    return sparse_composite(stages, sums, options.combine);
  }
  Statistics result = statistics(sums[0], sums[0].rules - 1);
  if (options.method == Method::monte_carlo) {
    result.variance *= 1 + 1 / static_cast<double>(options.samples - 1);
  }
  return result;
}

/// The standard errors of the sample mean and of the sample variance s², at each vertex:
/// √(s²/n) and √((μ₄ − s⁴ (n − 3)/(n − 1)) / n), with μ₄ the fourth central moment.
Statistics standard_errors(const PowerSums& sums, const Vector<double>& variance, double n) {
  Statistics errors{variance, variance};
  for (Index i = 0; i < variance.size(); ++i) {
    const auto raw = [&](int power) { return sums.table(i, power); };
    const double m = raw(1), s2 = std::max(variance[i], 0.0);
    const double fourth = raw(4) - m * (4 * raw(3) - m * (6 * raw(2) - 3 * m * m));
    errors.mean[i] = sqrt(s2 / n);
    errors.variance[i] = sqrt(std::max(fourth - s2 * s2 * (n - 3) / (n - 1), 0.0) / n);
  }
  return errors;
}

/// ‖part‖ / ‖whole‖, with 0/0 = 0.
double relative_norm(const Mesh& mesh, const Vector<double>& part, const Vector<double>& whole) {
  const double norm = l2_norm(mesh, part);
  return norm == 0 ? 0 : norm / l2_norm(mesh, whole);
}

/// With a growth below 1, levels L and L − 1 can have the same nodes, and agree whatever the error
/// of the rule. It is then compared with the last rule that has fewer.
void add_rule_errors(const Stage& stage, const PowerSums& sums, RandomDiffusionSolution& solution) {
  const std::vector<int> counts = node_counts(stage.rule);
  const int top = stage.rule.level;
  if (counts[top - 1] < counts[top]) return;
  const auto fewer = static_cast<int>(std::ranges::find(counts, counts[top]) - counts.begin()) - 1;
  const Statistics now = statistics(sums, top), before = statistics(sums, std::max(fewer, 0));
  solution.mean.error_estimate += relative_norm(stage.mesh, now.mean - before.mean, now.mean);
  solution.variance.error_estimate +=
      relative_norm(stage.mesh, now.variance - before.variance, now.variance);
}

void estimate_errors(std::span<const Stage> stages, std::span<const PowerSums> sums,
                     const RandomDiffusionOptions& options, RandomDiffusionSolution& solution) {
  EstimatedField &mean = solution.mean, &variance = solution.variance;
  if (options.level == 0) {
    mean.error_estimate = variance.error_estimate = std::numeric_limits<double>::infinity();
    return;
  }
  // The later stages hold all that the same method needs one level lower.
  const Statistics lower = combine_stages(stages.subspan(1), sums.subspan(1), options);
  const auto change = [&](const Vector<double>& now, const Vector<double>& before) {
    return relative_norm(solution.mesh, now - prolong(stages[1].mesh, before, options.level), now);
  };
  mean.error_estimate = change(mean.values, lower.mean);
  variance.error_estimate = change(variance.values, lower.variance);
  if (options.method == Method::sparse) {
    return add_rule_errors(stages.back(), sums.back(), solution);
  }
  if (options.method == Method::full) return add_rule_errors(stages[0], sums[0], solution);
  const Statistics noise =
      standard_errors(sums[0], variance.values, static_cast<double>(options.samples));
  mean.error_estimate += 3 * relative_norm(solution.mesh, noise.mean, mean.values);
  variance.error_estimate += 3 * relative_norm(solution.mesh, noise.variance, variance.values);
}

/// No rank waits for another until all its own solves are done.
std::vector<PowerSums> run_stages(const RandomDiffusionProblem& problem,
                                  const KarhunenLoeve& expansion,
                                  const RandomDiffusionOptions& options,
                                  std::span<const Stage> stages, const Team& team) {
  const std::vector<Share> shares = share_out(stages, team.rank(), team.size());
  const auto cost = [&](std::size_t k, Index solves) {
    return solve_cost(stages[k].mesh) * static_cast<double>(solves);
  };
  double total = 0, done = 0;
  for (std::size_t k = 0; k < stages.size(); ++k) total += cost(k, shares[k].count);
  std::vector<PowerSums> sums;
  for (std::size_t k = 0; k < stages.size(); ++k) {
    sums.push_back(run_stage(problem, expansion, options, stages[k], shares[k], [&](Index solves) {
      done += cost(k, solves);
      report_progress("solving", done / total);
    }));
  }
  for (PowerSums& part : sums) {
    team.sum({part.table.data(), static_cast<std::size_t>(part.table.size())});
    if (!part.table.allFinite()) {
      throw InputError("the moments of the solution overflow; rescale the problem's data");
    }
  }
  return sums;
}

}  // namespace

std::string_view name(CoefficientModel distribution) {
  return distribution_names.at(static_cast<std::size_t>(distribution));
}

CoefficientModel parse_distribution(std::string_view text) {
  return parse_name<CoefficientModel>("distribution", text, distribution_names);
}

std::string_view name(Method method) { return method_names.at(static_cast<std::size_t>(method)); }

Method parse_method(std::string_view text) {
  return parse_name<Method>("method", text, method_names);
}

std::string_view name(Combine combine) {
  return combine_names.at(static_cast<std::size_t>(combine));
}

Combine parse_combine(std::string_view text) {
  return parse_name<Combine>("combination", text, combine_names);
}

Field<double> RandomDiffusionSolution::field() const {
  const auto output = [&](const EstimatedField& own) {
    return mesh_field(mesh, own.values,
                      {.relative_l2_error = own.error_estimate, .warnings = warnings});
  };
  return Field<double>({output(mean), output(variance)}, {"mean", "variance"}).with_details(*this);
}

RandomDiffusionSolution solve(const RandomDiffusionProblem& problem,
                              const RandomDiffusionOptions& options, const Team& team) {
  const std::vector<Stage> stages = plan_stages(problem, options);
  const KarhunenLoeve expansion(problem.covariance, problem.box, options.modes);
  RandomDiffusionSolution solution{.mesh = stages.front().mesh,
                                   .eigenvalues = expansion.eigenvalues(),
                                   .captured_variance = expansion.captured_variance(),
                                   .least_coefficient = least_coefficient(problem, expansion)};
  const std::vector<PowerSums> sums = run_stages(problem, expansion, options, stages, team);
  Statistics result = combine_stages(stages, sums, options);
  solution.mean.values = std::move(result.mean);
  solution.variance.values = std::move(result.variance);
  estimate_errors(stages, sums, options, solution);
  for (const Stage& stage : stages) {
    if (stage.estimate_only) continue;
    solution.solves += stage.solves;
    solution.unknowns +=
        static_cast<double>(stage.solves) * static_cast<double>(stage.mesh.unknowns());
  }
  judge(problem, options, expansion, solution);
  return solution;
}

}  // namespace hypercheb::stochastic
