#include "base/precision.hpp"
#include "cli/equation.hpp"
#include "commands/commands.hpp"
#include "output/solutions.hpp"

namespace hypercheb::pipeline {
namespace {

Exit run_poisson(const Settings& settings) {
  require_writable_output(settings);
  return with_precision(read_precision(settings), [&]<Real T>() {
    const auto [problem, options] = read_poisson_job<T>(settings);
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
