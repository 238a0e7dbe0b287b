// The topic stochastic.
#include <hypercheb/stochastic/collocation.hpp>
#include <hypercheb/stochastic/diffusion.hpp>
#include <hypercheb/stochastic/karhunen_loeve.hpp>
#include <hypercheb/stochastic/mesh.hpp>
#include <hypercheb/stochastic/smolyak.hpp>
#include <hypercheb/stochastic/team.hpp>

#include "client.hpp"

using namespace hypercheb;
using namespace hypercheb::stochastic;

namespace client {
namespace {

/// At the centre of [−1, 1]², of −Δu = 1.
constexpr double torsion = 0.29468541312605526;

void names() {
  CHECK(name(Law::normal) == "normal" && parse_law("uniform") == Law::uniform);
  CHECK(name(Kernel::gaussian) == "gaussian" && parse_kernel("exponential") == Kernel::exponential);
  CHECK(name(Distribution::lognormal) == "lognormal");
  CHECK(parse_distribution("uniform") == Distribution::uniform);
  CHECK(name(Method::monte_carlo) == "monte-carlo" && parse_method("full") == Method::full);
  CHECK(name(Combine::second_moments) == "second-moments");
  CHECK(parse_combine("variances") == Combine::variances);
  CHECK(name(Preconditioner::wavelets_level) == "wavelets-level");
  CHECK(parse_preconditioner("hats") == Preconditioner::hats);
}

void meshes() {
  const Mesh mesh(Box<double>(vector_of<double>({0, 0}), vector_of<double>({2, 1})), 1, 2);
  CHECK(mesh.dim() == 2 && mesh.level() == 1 && mesh.coarse_cells() == 2);
  CHECK(mesh.box().volume() == 2 && mesh.cells(0) == 8 && mesh.width(1) == 0.25);
  CHECK(mesh.vertices() == 45 && mesh.unknowns() == 21 && mesh.vertex(1, 2) == 19);
  CHECK(mesh.coordinates(0)[3] == 0.75 && mesh.at_level(2).cells(1) == 8);
  const Vector<double> x = mesh.points().col(0);
  CHECK(close_to(evaluate(mesh, x, row_of<double>({0.3, 0.7}))[0], 0.3));
  CHECK(close_to(integral(mesh, x), 2) && close_to(l2_norm(mesh, x), std::sqrt(8.0 / 3)));
  CHECK(close_to(integral(mesh.at_level(2), prolong(mesh, x, 2)), 2));
  CHECK(Mesh(Box<double>(1), 0).cells(0) == 10);
  CHECK_THROWS(InputError, evaluate(mesh, x, row_of<double>({3, 0})));
}

void diffusion() {
  const Mesh mesh(Box<double>(2), 2);
  const DiffusionProblem problem{.coefficient = 2.0, .reaction = 0.0, .source = 2.0};
  for (const Preconditioner preconditioner :
       {Preconditioner::multigrid, Preconditioner::wavelets, Preconditioner::wavelets_level,
        Preconditioner::wavelets_printed, Preconditioner::hats}) {
    const DiffusionOptions options{.preconditioner = preconditioner, .tolerance = 1e-6};
    const DiffusionSolution u = solve(problem, mesh, options);
    CHECK(u.iterations > 0 && close_to(u.values.maxCoeff(), torsion, 1e-3));
  }
  // −u″ + u = 1
  const auto one = [](const Vector<double>&) { return 1.0; };
  const auto [values, iterations] =
      solve({.reaction = one, .source = 1.0}, Mesh(Box<double>(1), 3));
  CHECK(iterations > 0 && close_to(values.maxCoeff(), 1 - 1 / std::cosh(1.0), 1e-3));
}

void eigenpairs() {
  // So long a correlation leaves one mode: the constant, with λ = σ²|D|.
  const Covariance covariance{.kernel = Kernel::gaussian, .correlation_length = 100, .variance = 2};
  const KarhunenLoeve flat(covariance, Box<double>(2), 1);
  CHECK(flat.size() == 1 && close_to(flat.eigenvalues()[0], 8, 1e-3));
  CHECK(close_to(flat.captured_variance(), 1, 1e-3) && close_to(flat.sup_norm(0), 0.5, 1e-3));
  const Matrix<double> phi =
      flat.eigenfunction(0, vector_of<double>({0}), vector_of<double>({0, 1}));
  CHECK(phi.rows() == 1 && close_to(std::abs(phi(0, 1)), 0.5, 1e-3));
  CHECK(KarhunenLoeve({}, Box<double>(2), 2).splits_pair() && !flat.splits_pair());
}

void smolyak_rules() {
  const SmolyakDefinition definition{.law = Law::uniform, .dim = 2, .level = 1, .growth = 1};
  const auto [distinct, with_repeats, full_tensor] = count_points(definition);
  CHECK(distinct == 5 && with_repeats == 5 && full_tensor == 4);
  const SmolyakRule rule({.law = Law::normal, .dim = 3, .level = 2});
  const SmolyakCounts counts = count_points({Law::normal, 3, 2});
  CHECK(counts.distinct == static_cast<double>(rule.size()) && counts.full_tensor == 125);
  CHECK(counts.with_repeats >= counts.distinct);
  CHECK(rule.dim() == 3 && close_to(rule.weights().sum(), 1));
  CHECK(rule.points().rows() == rule.size() && rule.points(2, 1)(0, 1) == rule.points()(2, 1));
  CHECK(close_to(rule.mean([](const Vector<double>& y) { return std::pow(y[0], 4); }), 3));
  const Function<double> f = [](const Vector<double>& y) { return y[0] * y[1] + y[2]; };
  CHECK(close_to(rule.interpolate(rule.sample(f), row_of<double>({1, 2, 3}))[0], 5));
}

class OwnTeam : public Team {
 public:
  int size() const override { return 1; }
  int rank() const override { return 0; }
  void sum(std::span<double> values) const override { Team::sum(values); }
};

/// With one constant mode, a = exp(σy) and u = torsion · exp(−σy) at the centre.
void collocation() {
  const RandomDiffusionProblem problem{.box = Box<double>(2),
                                       .data = {.coefficient = 1.0, .source = 1.0},
                                       .covariance = {Kernel::gaussian, 100, 0.04},
                                       .distribution = Distribution::lognormal,
                                       .median_given = true};
  const double mean = torsion * std::exp(0.02), variance = mean * mean * std::expm1(0.04);
  for (const Method method : {Method::sparse, Method::full, Method::monte_carlo}) {
    const RandomDiffusionOptions options{.modes = 1,
                                         .level = 2,
                                         .method = method,
                                         .growth = 1,
                                         .coarse_cells = 6,
                                         .preconditioner = Preconditioner::multigrid,
                                         .combine = Combine::variances,
                                         .samples = 400,
                                         .seed = 5};
    const RandomDiffusionSolution u = solve(problem, options, OwnTeam());
    const double slack = method == Method::monte_carlo ? 5 : 1;
    const EstimatedField& spread = u.variance;
    const auto& [values, error_estimate] = u.mean;
    CHECK(close_to(evaluate(u.mesh, values, row_of<double>({0, 0}))[0] / mean, 1, 0.01 * slack));
    CHECK(close_to(spread.values.maxCoeff() / variance, 1, 0.06 * slack));
    CHECK(error_estimate > 0 && error_estimate < 0.5 && spread.error_estimate > 0);
    CHECK(close_to(u.eigenvalues[0], 0.16, 1e-3) && close_to(u.captured_variance, 1, 1e-3));
    CHECK(u.least_coefficient >= 0 && u.solves > 0 && u.unknowns > 0 && u.mesh.level() == 2);
    for (const std::string& warning : u.warnings) CHECK(!warning.empty());
  }
  const Team alone;
  CHECK(alone.size() == 1 && alone.rank() == 0);
  const RandomDiffusionProblem degenerate{.data = {.coefficient = 0.1, .source = 1.0}};
  CHECK_THROWS(InputError, solve(degenerate));
  CHECK_THROWS(InputError, solve(degenerate, {.modes = 3, .combine = Combine::second_moments}));
}

}  // namespace

void check_stochastic() {
  names();
  meshes();
  diffusion();
  eigenpairs();
  smolyak_rules();
  collocation();
}

}  // namespace client
