#include "base/precision.hpp"
#include "cli/options.hpp"
#include "commands/describe.hpp"
#include "io/stored.hpp"
#include "stages/stages.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
void solve_in(const Settings& settings, const Artifact& input) {
  const std::string& output = settings.text("output");
  const HybridSolution<T> solution = solve(stored_system<T>(input));
  if (!settings.has("record_failure")) require_solved(solution);

  Artifact artifact("solution", precision_of<T>);
  artifact.inherit(input);
  put_solution(artifact, solution);
  artifact.write(output);
  if (settings.has("quiet")) return;

  Results results;
  describe_contents(artifact, results);
  results.print(settings);
}

Exit run_solve(const Settings& settings) {
  const Artifact input = Artifact::read(settings.text("input"), {"system"});
  with_precision(inherited_precision(settings, input),
                 [&]<Real T>() { solve_in<T>(settings, input); });
  return Exit::done;
}

}  // namespace

Command solve_stage() {
  return {"solve",
          "Stage 4: solve a system, and measure its conditioning",
          "hypercheb solve system.h5 -o solution.h5",
          {{"input", "SYSTEM", "From assemble", Option::positional},
           {"record_failure", "", "Write a singular or overflowed result, with kappa inf or nan",
            Option::flag},
           {"quiet", "", "Print nothing; the file keeps the warnings", Option::flag},
           option::same_precision,
           option::output,
           option::json},
          run_solve};
}

}  // namespace hypercheb::pipeline
