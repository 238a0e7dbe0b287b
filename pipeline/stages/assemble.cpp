#include "base/precision.hpp"
#include "cli/options.hpp"
#include "output/results.hpp"
#include "papers/named_problems.hpp"
#include "stages/stages.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
void assemble_in(const Settings& settings, const SavedFile& input) {
  const std::string& output = settings.text("output");
  if (!settings.has("problem")) settings.refuse("problem", "is required");
  const HybridRules<T> rules = input.rules<T>();
  PoissonJob<T> named = read_assembly_job<T>(settings, rules.interior.indices().dim());
  const HybridSystem<T> system =
      assemble(named.problem, rules, read_route(settings), read_basis(settings));

  named.options.parameters.merge(assembly_parameters(settings));
  save(output, system, input.inherited_by({named.options.parameters}));

  Results results;
  results.add_count("size", system.indices.size());
  results.add_count("blocks", std::ssize(system.blocks));
  if (named.options.tolerance) {
    results.add_warnings(
        {"the stages do not use the problem's tolerance, as the level fixes their accuracy; "
         "`hypercheb poisson` works to it"});
  }
  results.print(settings);
}

Exit run_assemble(const Settings& settings) {
  const SavedFile input = read_input(settings, "quadrature");
  with_precision(inherited_precision(settings, input),
                 [&]<Real T>() { assemble_in<T>(settings, input); });
  return Exit::done;
}

}  // namespace

Command assemble_stage() {
  return {
      "assemble",
      "Stage 3: assemble the hybrid Galerkin system of a problem",
      "hypercheb assemble quadrature.h5 --problem f1 -o system.h5",
      {{"input", "QUADRATURE", "From build-quadrature", Option::positional},
       {"problem", "NAME", "f1, f2 or f3 of the paper, or a problem's TOML file"},
       {"integrals", "ROUTE", "exact (default), or monomial to study cancellation"},
       {"basis", "NAME", "chebyshev (default), or legendre, which changes only kappa and rounding"},
       {"knots", "N", "Of the spline in f2 (default 7)"},
       option::let,
       option::same_precision,
       option::output,
       option::json},
      run_assemble};
}

}  // namespace hypercheb::pipeline
