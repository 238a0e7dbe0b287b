#include "hypercheb/poisson/poisson.hpp"

#include "approximation/rules/usual_rule.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "base/stacked.hpp"
#include "field/rounding.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/poisson/hybrid.hpp"
#include "hypercheb/poisson/separated.hpp"
#include "poisson/converted.hpp"
#include "poisson/given_coefficients.hpp"
#include "poisson/hybrid/assembly.hpp"
#include "poisson/options.hpp"
#include "poisson/separated/solve.hpp"

namespace hypercheb {
namespace {

template <Real T>
Field<T> solve_separated(const Problem<T>& problem, const PoissonOptions<T>& aims,
                         const SolveOptions<T>& options) {
  const separated::Solved<T> solved = separated::solve_to_tolerance(Inputs<T>(problem), aims);
  Field<T> u = with_coefficient_doubts<T>(solved.u, problem).with_provenance(recorded(options));
  if (!options.check_rounding) return u;
  const auto repeat = [&] {
    const Problem<Wider<T>> wide = converted<Wider<T>>(problem);
    return solve_as(Inputs<Wider<T>>(wide), solved.discretisation);
  };
  return with_rounding_error<T>(u, repeat, probes(u.box(), aims.check_points));
}

template <Real T>
Field<Wider<T>> repeat_hybrid(const Problem<T>& problem, const IndexSet& indices,
                              const RuleOptions& rule) {
  using W = Wider<T>;
  const Problem<W> wide = converted<W>(problem);
  const HybridRules<W> rules = hybrid_rules<W>(indices, rule);
  return solve(assemble_from(wide, indices, fits_by(rules, wide),
                             basis_integrals<W>(Basis::chebyshev, indices.max_degree())))
      .field();
}

/// The level fixes the accuracy, so only a tolerance that the user gives can be missed.
template <Real T>
Field<T> solve_hybrid(const Problem<T>& problem, const SetDefinition& set,
                      const PoissonOptions<T>& aims, const SolveOptions<T>& options) {
  const RuleOptions chosen = options.rule.value_or(usual_rule(set.shape));
  if (options.tolerance) require_tolerance<T>(*options.tolerance);
  const HybridRules<T> rules = hybrid_rules<T>(IndexSet(set), chosen);
  const HybridSolution<T> solution = solve(assemble(problem, rules));
  require_solved(solution);

  Field<T> u = assess(problem, solution.u, aims).u;
  Accuracy<T> accuracy = u.accuracy();
  accuracy.samples = rules.interior.size();
  accuracy.tolerance = options.tolerance;
  if (!options.tolerance) accuracy.tolerance_met.reset();
  append_all(accuracy.warnings, solution.conditioning.warnings());
  Parameters parameters = options.parameters;
  parameters.merge(parameters_of(set));
  parameters.merge(parameters_of(chosen));
  u = u.with_accuracy(std::move(accuracy))
          .with_provenance({std::move(parameters)})
          .with_details(solution.conditioning);
  if (!options.check_rounding) return u;
  const auto repeat = [&] { return repeat_hybrid(problem, solution.u.indices(), chosen); };
  return with_rounding_error<T>(u, repeat, probes(u.box(), aims.check_points));
}

}  // namespace

template <Real T>
Field<T> poisson(const Problem<T>& problem, const SolveOptions<T>& options) {
  if (options.rule && !options.set) {
    throw InputError("a rule is for the hybrid method, which needs a set; add one, or drop it");
  }
  if (options.set && !options.fluxes.empty()) {
    throw InputError("the hybrid method has no estimate for a `flux`; use the separated solver");
  }
  const PoissonOptions<T> aims = aims_of(options);
  const Field<T> u = options.set ? solve_hybrid(problem, *options.set, aims, options)
                                 : solve_separated(problem, aims, options);
  return options.exact ? with_true_error(u, *options.exact, aims, problem.is_pure_neumann()) : u;
}

#define INSTANTIATE(T) template Field<T> poisson(const Problem<T>&, const SolveOptions<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
