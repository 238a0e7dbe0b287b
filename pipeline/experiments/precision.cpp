// What rounding does: to the one-dimensional integrals, to a solution, and in each part of the
// method.
#include "base/precision.hpp"
#include "base/largest.hpp"
#include "cli/options.hpp"
#include "experiments/errors.hpp"
#include "experiments/experiments.hpp"
#include "papers/named_problems.hpp"
#include "papers/rational_integrals.hpp"
#include "study/plan.hpp"

namespace hypercheb::pipeline {
namespace {

std::vector<std::string> check_integrals(const Settings& settings, Plan& /*plan*/) {
  read_route(settings);
  read_precision(settings);
  const int degree = settings.integer("degree");
  if (degree < 0 || degree > 256) settings.refuse("degree", "must be from 0 to 256");
  return {};
}

Measurements measure_integrals(const Settings& settings, const Inputs& /*inputs*/) {
  const IntegralErrors errors = with_precision(read_precision(settings), [&]<Real T>() {
    return errors_against_rationals(
        chebyshev_integrals<T>(settings.integer("degree"), read_route(settings)));
  });
  Measurements measurements;
  measurements.add("mass_error", errors.mass);
  measurements.add("stiffness_error", errors.stiffness);
  return measurements;
}

/// The same case in quad with exact integrals.
Settings in_quad(const Settings& settings) {
  std::vector<std::string_view> keys = rule_keys();
  keys.insert(keys.end(), {"basis", "knots"});
  Settings reference = settings.only(keys);
  reference.add("precision", "quad");
  return reference;
}

/// For each problem, its solution and then the same one in quad.
std::vector<std::string> prepare_rounding(const Settings& settings, Plan& plan) {
  const Settings reference = in_quad(settings);
  std::vector<std::string> solutions;
  for (const std::string& problem : settings.list("problems")) {
    solutions.push_back(plan.solution(settings, problem));
    solutions.push_back(plan.solution(reference, problem));
  }
  return solutions;
}

/// max |u − reference| at the probe points, with u's own coefficients evaluated in W.
template <Real W>
W distance(const SavedFile& file, const Expansion<W>& reference) {
  const Vector<W> coefficients = with_precision(file.precision(), [&]<Real T>() {
    return Vector<W>(file.hybrid_solution<T>().u.coefficients().template cast<W>());
  });
  if (coefficients.size() != reference.coefficients().size()) {
    throw InputError(
        "the two solutions have different index sets; give each beside its own in quad");
  }
  const Expansion<W> difference(reference.indices(), coefficients - reference.coefficients(),
                                reference.box(), reference.basis());
  return largest(difference.values(probe_points(reference.box())));
}

Measurements measure_rounding(const Settings& /*settings*/, const Inputs& inputs) {
  Measurements measurements;
  for (std::size_t k = 0; k + 1 < inputs.size(); k += 2) {
    const std::string& name = inputs[k].artifact().parameter("problem");
    measurements.add(name + "_rounding",
                     distance(inputs[k], inputs[k + 1].hybrid_solution<Widest>().u));
    for (const Measurements::Value& value : measure_file(inputs[k + 1]).values) {
      if (value.quantity == name + "_max") {
        measurements.values.push_back({"", name + "_truncation", value.text});
      }
    }
  }
  return measurements;
}

/// The two quadratures, and then the quad solution of each problem, which records that problem.
std::vector<std::string> prepare_parts(const Settings& settings, Plan& plan) {
  if (read_precision(settings) == Precision::binary128) {
    settings.refuse("precision", "must be single or double, since the other parts run in quad");
  }
  read_route(settings);
  const Settings reference = in_quad(settings);
  std::vector<std::string> inputs{plan.quadrature(settings), plan.quadrature(reference)};
  for (const std::string& problem : settings.list("problems"))
    inputs.push_back(plan.solution(reference, problem));
  return inputs;
}

template <Real T>
void add_parts(const Settings& settings, const Inputs& inputs, Measurements& measurements) {
  const HybridRules<T> narrow = input_at(inputs, 0).rules<T>();
  const HybridRules<Widest> wide = input_at(inputs, 1).rules<Widest>();
  for (std::size_t k = 2; k < inputs.size(); ++k) {
    const Artifact& artifact = inputs[k].artifact();
    const Problem<Widest> problem =
        recorded_problem<Widest>(artifact, wide.interior.indices().dim()).problem;
    const auto [rule, integrals, assembly, solve, all] =
        rounding_by_part(problem, narrow, wide, probe_points(problem.box), read_route(settings),
                         read_basis(settings));
    const std::string& name = artifact.parameter("problem");
    measurements.add(name + "_rule_rounding", rule);
    measurements.add(name + "_integrals_rounding", integrals);
    measurements.add(name + "_assembly_rounding", assembly);
    measurements.add(name + "_solve_rounding", solve);
    measurements.add(name + "_rounding", all);
  }
}

Measurements measure_parts(const Settings& settings, const Inputs& inputs) {
  Measurements measurements;
  with_precision(read_precision(settings), [&]<Real T>() {
    if constexpr (!std::same_as<T, Widest>) add_parts<T>(settings, inputs, measurements);
  });
  return measurements;
}

/// With each P_k scaled by √(2k + 1), κ(A) is that of the operator itself in L².
void make_orthonormal(HybridSystem<double>& system) {
  for (auto& [members, matrix] : system.blocks) {
    Vector<double> scales = Vector<double>::Ones(matrix.rows());
    for (Index i = 0; i < scales.size(); ++i) {
      for (const int degree : system.indices.multi_index(members[i]))
        scales[i] *= sqrt(2.0 * degree + 1);
    }
    matrix = scales.asDiagonal() * matrix * scales.asDiagonal();
  }
}

/// A does not depend on the data or on the rule.
Measurements measure_bases(const Settings& /*settings*/, const Inputs& inputs) {
  const IndexSet indices = input_at(inputs, 0).indices();
  const Problem<double> problem(Box<double>(indices.dim()), 0.0);
  const HybridRules<double> rules = hybrid_rules<double>(indices, {PointKind::leja});
  Measurements measurements = measure_file(inputs[0]);
  measurements.add("chebyshev_kappa", solve(assemble(problem, rules)).conditioning.kappa);
  HybridSystem<double> system = assemble(problem, rules, IntegralRoute::exact, Basis::legendre);
  measurements.add("legendre_kappa", solve(system).conditioning.kappa);
  make_orthonormal(system);
  measurements.add("orthonormal_kappa", solve(system).conditioning.kappa);
  return measurements;
}

auto for_each_problem(const std::vector<std::string>& suffixes) {
  return [suffixes](const Settings& settings) -> Yield {
    return Yield().add_each(problem_names(settings), suffixes);
  };
}

}  // namespace

std::vector<Experiment> precision_experiments() {
  const auto prepare_set = [](const Settings& settings, Plan& plan) {
    return std::vector<std::string>{plan.indices(settings)};
  };
  return {{"integrals",
           {"degree", "integrals", "precision"},
           check_integrals,
           measure_integrals,
           always({"mass_error", "stiffness_error"})},
          {"rounding", solution_keys(), prepare_rounding, measure_rounding,
           for_each_problem({"rounding", "truncation"})},
          {"rounding-by-part", solution_keys(), prepare_parts, measure_parts,
           for_each_problem({"rule_rounding", "integrals_rounding", "assembly_rounding",
                             "solve_rounding", "rounding"})},
          {"bases", index_keys(), prepare_set, measure_bases,
           always({"size", "chebyshev_kappa", "legendre_kappa", "orthonormal_kappa"})}};
}

}  // namespace hypercheb::pipeline
