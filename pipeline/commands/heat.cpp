#include "base/precision.hpp"
#include "cli/equation.hpp"
#include "commands/commands.hpp"
#include "output/solutions.hpp"

namespace hypercheb::pipeline {
namespace {

Exit run_heat(const Settings& settings) {
  require_writable_output(settings);
  return with_precision(read_precision(settings), [&]<Real T>() {
    const HeatJob<T> job = read_heat_job<T>(settings);
    const Field<T> u = heat(job.problem, job.transient, job.options);
    if (settings.has("output")) save(settings.text("output"), u);
    const std::vector<T>& times = job.transient.times;
    Results results;
    results.add("times", json_list<T>(Eigen::Map<const Vector<T>>(times.data(), std::ssize(times))),
                {});
    describe_solution(settings, u, job.options, results);
    results.print(settings);
    return worst_accuracy(u).missed() ? Exit::check_failed : Exit::done;
  });
}

}  // namespace

Command heat_command() {
  return {
      "heat", "Solve du/dt - div(a grad u) + b.grad u + c*u = f on a box",
      "hypercheb heat --dim 100 --box 0:1 --initial 1 --time 0.01 --at 0.5",
      concatenated({operator_options(),
                    {{"initial", "FORMULA", "u at t = 0 (default 0)"},
                     {"time", "T", "When to give u; repeatable. The source and the faces may use t",
                      Option::repeated}},
                    data_options(),
                    result_options()}),
      run_heat};
}

}  // namespace hypercheb::pipeline
