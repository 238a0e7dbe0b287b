#include <array>

#include "base/names.hpp"
#include "base/precision.hpp"
#include "cli/equation.hpp"
#include "commands/commands.hpp"
#include "output/solutions.hpp"

namespace hypercheb::pipeline {
namespace {

constexpr std::array<std::string_view, 3> method_names{"auto", "separated", "hybrid"};

template <Real T>
PoissonJob<T> read_job(const Settings& settings, bool is_hybrid) {
  PoissonJob<T> job = read_steady_job<T>(settings);
  read_aims(settings, job.problem.box, job.options);
  if (is_hybrid) {
    job.options.set = read_set_definition(settings, job.problem.dim());
    job.options.rule = read_rule_options(settings, job.options.set->shape, PointKind::leja);
  } else {
    refuse_set_options(settings, "is for --method hybrid; add that, or drop it");
  }
  return job;
}

Exit run_poisson(const Settings& settings) {
  const std::string_view method =
      method_names.at(find_name("method", settings.text("method", "auto"), method_names));
  require_writable_output(settings);
  return with_precision(read_precision(settings), [&]<Real T>() {
    const auto [problem, options] = read_job<T>(settings, method == "hybrid");
    const Field<T> u = poisson(problem, options);
    if (settings.has("output")) save(settings.text("output"), u);
    Results results;
    describe_solution(settings, u, options, results);
    results.print(settings);
    return u.accuracy().missed() ? Exit::check_failed : Exit::done;
  });
}

}  // namespace

Command poisson_command() {
  return {"poisson", "Solve -div(a grad u) + b.grad u + c*u = f on a box",
          "hypercheb poisson --dim 10 --source 1 --at 0",
          concatenated(
              {operator_options(),
               data_options(),
               {{"method", "M", "auto (default) or separated; or hybrid, which needs --level"}},
               set_options(),
               rule_options(),
               result_options()}),
          run_poisson};
}

}  // namespace hypercheb::pipeline
