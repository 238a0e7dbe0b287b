#include "base/precision.hpp"
#include "cli/equation.hpp"
#include "commands/commands.hpp"
#include "output/solutions.hpp"

namespace hypercheb::pipeline {
namespace {

Exit run_eigen(const Settings& settings) {
  require_writable_output(settings);
  return with_precision(read_precision(settings), [&]<Real T>() {
    const PoissonJob<T> job = read_steady_job<T>(settings);
    const Matrix<T>& points = job.options.check_points;
    const auto [eigenvalues, modes] = find_modes(settings, job);
    if (settings.has("output")) save(settings.text("output"), modes);
    Results results;
    describe_eigenvalues(eigenvalues, results);
    if (points.rows() > 0) describe_values(settings, modes, points, results);
    if (settings.has("output")) results.add_warnings(modes.warnings());
    results.print(settings);
    return eigenvalues.converged ? Exit::done : Exit::check_failed;
  });
}

}  // namespace

Command eigen_command() {
  return {"eigen", "Find the lowest eigenvalues and modes of -div(a grad u) + b.grad u + c*u",
          "hypercheb eigen --dim 3 --box 0:1 --reaction '100*sum(i, x[i])' --count 4",
          concatenated({operator_options(),
                        {{"count", "N", "How many, with multiplicity (default 1)"}},
                        result_options()}),
          run_eigen};
}

}  // namespace hypercheb::pipeline
