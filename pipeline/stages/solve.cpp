#include "base/precision.hpp"
#include "cli/options.hpp"
#include "output/describe.hpp"
#include "stages/stages.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
void solve_in(const Settings& settings, const SavedFile& input) {
  const std::string& output = settings.text("output");
  const HybridSolution<T> solution = solve(input.system<T>());
  if (!settings.has("record_failure")) require_solved(solution);
  save(output, solution, input.inherited_by());
  if (settings.has("quiet")) return;

  Results results;
  describe_hybrid(solution, false, results);
  results.print(settings);
}

Exit run_solve(const Settings& settings) {
  const SavedFile input = read_input(settings, "system");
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
