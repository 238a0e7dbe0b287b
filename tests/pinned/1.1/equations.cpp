#include "client.hpp"

namespace client {
namespace {

/// u = sin x on [0, π], periodic in y, with a = 2, b = 3 and c = 1 + x.
void check_operator() {
  Problem<double> problem(Box<double>(2, 0, pi<double>()), Formula("(3 + x)*sin(x) + 3*cos(x)", 2));
  problem.diffusion = for_each_axis("2", 2);
  problem.drift = {3.0, 0.0};
  problem.reaction = 1;
  problem.varying_reaction = Formula("x", 2);
  problem.periodic = {1};
  problem.breakpoints = {{0, 1.0}};
  const Field<double> u = poisson(problem, {.tolerance = 1e-9,
                                            .check_points = Points::Ones(1, 2),
                                            .exact = Formula("sin(x)", 2),
                                            .fluxes = {{0, 1}}});
  const Accuracy<double>& accuracy = u.accuracy();
  CHECK(problem.is_periodic(1) && near(u(Point{{1, 1}}), sin(1.0)) &&
        near(u.flux(0, 1), -pi<double>(), 1e-6));
  CHECK(accuracy.true_error.value() < 1e-7 && accuracy.flux_error_estimate.value() < 1e-4);
  CHECK(accuracy.mean_error_estimate && accuracy.gradient_error_estimate &&
        accuracy.boundary_residual);
}

void check_time_and_modes() {
  Problem<double> problem(Box<double>(1, 0, pi<double>()), 0.0);
  const auto [found, modes] = eigen(problem, 2, {.tolerance = 1e-9});
  CHECK(found.converged && near(found.values[1], 4) && found.error_estimates[1] < 1e-7);
  CHECK(modes.names().outputs[1] == "mode2" && modes.details<Eigenvalues<double>>() != nullptr);

  const Formula sine("sin(x)", 1);
  CHECK(near(heat(problem, {.initial = sine, .times = {1, 2}}).output("t=2")(Point{{1}}),
             exp(-2.0) * sin(1.0)));
  problem.source = Formula("(1 + t)*sin(x)", 1, {.has_time = true});
  CHECK(problem.source.has_time() && near(heat(problem, {.times = {3}})(Point{{1}}), 3 * sin(1.0)));
  problem.source = Datum<double>::in_time([](const Point& x) { return (1 + x[1]) * sin(x[0]); });
  CHECK(near(heat(problem, {.times = {3}})(Point{{1}}), 3 * sin(1.0), 1e-7));
}

void check_hybrid() {
  const Problem<double> problem(Box<double>(1), 2.0);
  const Field<double> u = poisson(problem, {.set = SetDefinition{Shape::total, 1, 4}});
  CHECK(near(u(Point{{0}}), 1) && u.details<Conditioning<double>>()->kappa > 1);
  const IndexSet indices = IndexSet::total(1, 4);
  const HybridRules<double> rules = hybrid_rules<double>(indices);
  CHECK(near(solve(assemble(problem, rules, IntegralRoute::exact, Basis::legendre)).field().mean(),
             2.0 / 3));
  CHECK(rounding_by_part(problem, hybrid_rules<float>(indices), rules, Points::Zero(1, 1)).all <
        1e-4);
  CHECK(near(basis_integrals<double>(Basis::legendre, 2).mass(0, 1), 0));
}

void check_companions() {
  const graded::HydrogenSpectrum found = graded::hydrogen_spectrum({.dim = 3, .order = 8});
  CHECK(found.exact[0] == 1 && near(found.eigenvalues[0] + found.relative_errors[0], 1));
  CHECK(found.levels[0].number == 1 && found.space.size() > 0 && found.warnings.empty());

  stochastic::RandomDiffusionProblem problem{.data = {.coefficient = 9.0, .source = 9.0},
                                             .distribution = stochastic::CoefficientModel::uniform};
  problem.covariance.correlation_lengths = {1, 2};
  const stochastic::RandomDiffusionSolution solution =
      stochastic::solve(problem, {.modes = 2, .level = 1});
  CHECK(problem.covariance.length_along(1) == 2 &&
        near(solution.field().output("mean")(Point{{0, 0}}), 0.295, 0.01));
  CHECK(stochastic::mesh_field(solution.mesh, solution.variance.values).mean() > 0);
}

}  // namespace

void check_equations() {
  check_operator();
  check_time_and_modes();
  check_hybrid();
  check_companions();
}

}  // namespace client
