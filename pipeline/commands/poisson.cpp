#include <array>

#include "base/names.hpp"
#include "base/precision.hpp"
#include "base/require.hpp"
#include "cli/options.hpp"
#include "cli/problem_file.hpp"
#include "cli/problem_flags.hpp"
#include "commands/commands.hpp"
#include "hypercheb/poisson/separated.hpp"
#include "io/stored.hpp"
#include "io/stored_separated.hpp"
#include "output/results.hpp"
#include "poisson/probes.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr std::array<std::string_view, 3> method_names{"auto", "separated", "hybrid"};

/// With no tolerance to meet, a hybrid solution with a larger relative error than this is poor.
constexpr double poor_error = 1e-4;

template <Real T>
struct Job {
  NamedProblem<T> named;
  PoissonOptions<T> options;

  bool has_tolerance() const { return named.tolerance.has_value(); }
};

template <Real T>
Job<T> read_job(const Settings& settings) {
  const TomlValue file = problem_from_flags(settings);
  const std::string name = std::filesystem::path(settings.text("input", "problem")).stem();
  Job<T> job{read_problem<T>(file, problem_dim(file), name)};
  job.options.tolerance = job.named.tolerance.value_or(job.options.tolerance);
  job.options.check_points = read_at(settings, job.named.problem.box);
  if (settings.has("max_samples")) {
    job.options.max_samples = settings.count("max_samples");
    if (job.options.max_samples < 1) settings.refuse("max_samples", "must be at least 1");
  }
  return job;
}

/// Where the estimate applies. A pure Neumann solution is compared up to a constant.
template <Real T>
T true_error(const Job<T>& job, const Solution<T>& u) {
  const Matrix<T> points = probes(u.box(), job.options.check_points);
  const Vector<T> errors = u.values(points) - job.named.exact.value().values(points);
  if (job.named.problem.is_pure_neumann()) return (errors.maxCoeff() - errors.minCoeff()) / 2;
  return errors.cwiseAbs().maxCoeff();
}

template <Real T>
void add_true_error(const Job<T>& job, const PoissonResult<T>& result, Results& results) {
  const T error = true_error(job, result.u);
  results.add_estimate("true_error", error);
  if (error <=
      10 * std::max<T>(result.error_estimate, T(job.options.tolerance) * result.magnitude)) {
    return;
  }
  results.add_warnings(
      {"the true error is far above the estimate. Check that the exact solution meets the boundary "
       "conditions and -Laplace(u) + c*u = f, with that sign; if it does, the solver missed a "
       "feature of the data"});
}

/// Writes the artifact, which has the solution already, and returns what both methods print.
template <Real T>
Results conclude(const Settings& settings, const Job<T>& job, const PoissonResult<T>& result,
                 bool is_judged, Artifact& artifact) {
  Results results;
  const Matrix<T>& asked = job.options.check_points;
  results.add_at("values", "value", settings, result.u.values(asked));
  if (settings.has("gradient")) results.add_gradients(settings, result.u.gradients(asked));
  results.add_estimate("error_estimate", result.error_estimate);
  if (job.named.exact) add_true_error(job, result, results);
  if (is_judged) results.add_flag("converged", result.converged);
  results.add_estimate("boundary_residual", result.boundary_residual);
  results.add_integral(result.u.mean(), result.u.box());
  results.add_estimate("mean_error_estimate", result.mean_error_estimate);
  results.add_warnings(result.warnings);

  put_accuracy(artifact, result);
  if (is_judged) artifact.put_integer("converged", result.converged ? 1 : 0);
  if (settings.has("output")) artifact.write(settings.text("output"));
  return results;
}

template <Real T>
Exit solve_separated(const Settings& settings, Job<T> job) {
  settings.refuse_any(names_of(concatenated({set_options(), rule_options()})),
                      "is for --method hybrid; add that, or drop it");
  const PoissonResult<T> result = solve(job.named.problem, job.options);
  job.named.parameters["tolerance"] = to_text(job.options.tolerance);
  Artifact artifact(separated_kind, precision_of<T>, job.named.parameters);
  if (settings.has("output")) put_polynomial(artifact, result.u);
  Results results = conclude(settings, job, result, true, artifact);
  results.add_count("degree", result.u.degree());
  results.add_count("samples", result.samples);
  results.print(settings);
  return result.converged ? Exit::done : Exit::check_failed;
}

/// The level fixes the accuracy, so only a tolerance that the user gives can be missed.
template <Real T>
Exit solve_hybrid(const Settings& settings, Job<T> job) {
  const Problem<T>& problem = job.named.problem;
  const SetDefinition definition = read_set_definition(settings, problem.dim());
  const RuleOptions chosen = read_rule_options(settings, definition.shape, PointKind::leja);
  if (job.has_tolerance()) require_tolerance<T>(job.options.tolerance);
  const HybridRules<T> rules = hybrid_rules<T>(IndexSet(definition), chosen);
  const HybridSolution<T> solution = solve(assemble(problem, rules));
  require_solved(solution);

  if (!job.has_tolerance()) job.options.tolerance = poor_error;
  PoissonResult<T> result = assess(problem, solution.u, job.options);
  for (const std::string& warning : solution.conditioning.warnings()) {
    result.warnings.push_back(warning);
  }

  job.named.parameters.merge(parameters_of(definition));
  job.named.parameters.merge(parameters_of(chosen));
  Artifact artifact("solution", precision_of<T>, job.named.parameters);
  put_solution(artifact, solution);
  Results results = conclude(settings, job, result, job.has_tolerance(), artifact);
  results.add_count("size", solution.u.indices().size());
  results.add_count("samples", rules.interior.size());
  results.add_number("kappa", solution.conditioning.kappa);
  results.print(settings);
  return result.converged || !job.has_tolerance() ? Exit::done : Exit::check_failed;
}

Exit poisson(const Settings& settings) {
  const std::string_view method =
      method_names.at(find_name("method", settings.text("method", "auto"), method_names));
  require_writable_output(settings);
  return with_precision(read_precision(settings), [&]<Real T>() {
    return method == "hybrid" ? solve_hybrid(settings, read_job<T>(settings))
                              : solve_separated(settings, read_job<T>(settings));
  });
}

}  // namespace

Command poisson_command() {
  return {
      "poisson", "Solve -Laplace(u) + c*u = f on a box",
      "hypercheb poisson --dim 10 --source 1 --at 0",
      concatenated(
          {{{"input", "FILE", "A problem in TOML; flags override it", Option::optional_positional},
            option::dim,
            option::box,
            {"source", "FORMULA", "f (default 0)"},
            {"reaction", "C", "c, not negative (default 0)"},
            {"dirichlet", "[FACE:]G", "u on a face such as x1_max, or on all others (default 0)",
             Option::repeated},
            {"neumann", "[FACE:]G", "The outward derivative of u", Option::repeated},
            {"robin", "[FACE:]A,B,G", "A*u + B*du/dn = G", Option::repeated},
            {"exact", "FORMULA", "The solution, if known, to report the true error"},
            option::tolerance,
            option::max_samples,
            {"method", "M", "auto (default) or separated; or hybrid, which needs --level"}},
           set_options(),
           rule_options(),
           {option::precision, option::at, option::gradient, option::output, option::json}}),
      poisson};
}

}  // namespace hypercheb::pipeline
