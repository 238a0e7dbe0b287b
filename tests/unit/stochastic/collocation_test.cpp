#include "hypercheb/stochastic/collocation.hpp"

#include <omp.h>

#include "papers/bieri_examples.hpp"
#include "stochastic/collocation/plan.hpp"
#include "test.hpp"

namespace hypercheb::test {

using namespace stochastic;

namespace {

using Point = Vector<double>;
using enum Method;

double centre_variance(const RandomDiffusionSolution& solution) {
  return evaluate(solution.mesh, solution.variance.values, Matrix<double>::Zero(1, 2))[0];
}

double relative_error(const Mesh& mesh, const EstimatedField& field, const Vector<double>& exact) {
  return l2_norm(mesh, field.values - exact) / l2_norm(mesh, exact);
}

/// One rank of a team whose ranks run one after another. The last one sees the whole sums.
class Relay : public Team {
 public:
  Relay(int rank, int size, std::vector<double>& totals)
      : rank_(rank), size_(size), totals_(totals) {}
  int rank() const override { return rank_; }
  int size() const override { return size_; }
  void sum(std::span<double> values) const override {
    totals_.resize(std::max(totals_.size(), place_ + values.size()));
    for (double& value : values) value = totals_[place_++] += value;
  }

 private:
  int rank_, size_;
  std::vector<double>& totals_;
  mutable std::size_t place_ = 0;
};

}  // namespace

TEST_CASE("composite collocation gives the reference values", "[stochastic]") {
  struct Row {
    int modes, level;
    double unknowns, sparse_mean, full_mean, variance_a, variance_b, full_variance;
  };
  // The stochastic study has the full method's two dearest cases.
  const Row row =
      GENERATE(Row{5, 2, 10433, 0.236854420, 0.236860333, 2.722164e-5, 2.728599e-5, 2.735764e-5},
               Row{5, 3, 64514, 0.237270903, 0.237272404, 2.734137e-5, 2.735770e-5, 2.737607e-5},
               Row{10, 2, 27003, 0.236914255, 0.236921812, 2.757686e-5, 2.764573e-5, 2.773221e-5},
               Row{10, 3, 246024, 0.237332369, 0, 2.771456e-5, 2.773206e-5, 0},
               Row{20, 2, 84443, 0.236951798, 0.236961055, 2.775531e-5, 2.782785e-5, 2.792465e-5},
               Row{20, 3, 1308644, 0.237371588, 0, 2.790544e-5, 2.792391e-5, 0});
  CAPTURE(row.modes, row.level);
  const auto check = [&](Method method, Combine combine, double mean, double variance) {
    const RandomDiffusionSolution solution =
        solve(bieri::example(),
              {.modes = row.modes, .level = row.level, .method = method, .combine = combine});
    CHECK(near(integral(solution.mesh, solution.mean.values) / mean, 1, 1e-8));
    CHECK(near(centre_variance(solution) / variance, 1, 1e-6));
    if (method == sparse) CHECK(solution.unknowns == row.unknowns);
  };
  check(sparse, Combine::variances, row.sparse_mean, row.variance_b);
  check(sparse, Combine::second_moments, row.sparse_mean, row.variance_a);
  if (row.full_mean != 0) check(full, Combine::variances, row.full_mean, row.full_variance);
}

TEST_CASE("a coefficient that is constant in space gives closed forms", "[stochastic]") {
  // With a huge correlation length g = σy, and so u = w / a(y), where −Δw = 1.
  const auto distribution = GENERATE(Distribution::uniform, Distribution::lognormal);
  const bool median_given = GENERATE(false, true);
  const double s = 0.25, sigma = sqrt(s);
  const RandomDiffusionProblem problem{.data = {.source = 1.0},
                                       .covariance = {Kernel::gaussian, 1e7, s},
                                       .distribution = distribution,
                                       .median_given = median_given};
  double mean = std::atanh(sigma) / sigma, variance = 1 / (1 - s) - mean * mean;
  if (distribution == Distribution::lognormal) {
    mean = exp(median_given ? s / 2 : s);
    variance = mean * mean * std::expm1(s);
  }
  const Mesh mesh(problem.box, 2, 2);
  const Vector<double> w = solve(problem.data, mesh, {.tolerance = 1e-13}).values;
  RandomDiffusionOptions options{
      .modes = 1, .level = 2, .method = full, .growth = 5, .coarse_cells = 2};
  const RandomDiffusionSolution collocated = solve(problem, options);
  CHECK(relative_error(mesh, collocated.mean, mean * w) < 1e-9);
  CHECK(relative_error(mesh, collocated.variance, variance * w.cwiseAbs2()) < 1e-8);

  options.method = monte_carlo;
  options.samples = 4000;
  const RandomDiffusionSolution sampled = solve(problem, options);
  CHECK(relative_error(mesh, sampled.mean, mean * w) < 4 * sqrt(variance / 4000) / mean);
  CHECK(relative_error(mesh, sampled.variance, variance * w.cwiseAbs2()) < 0.15);
}

TEST_CASE("the error estimates bound the errors, and not by far", "[stochastic]") {
  RandomDiffusionProblem problem = bieri::example();
  problem.distribution = GENERATE(Distribution::uniform, Distribution::lognormal);
  problem.covariance.variance = 0.3;
  problem.data.reaction = 5.0;
  const RandomDiffusionSolution close = solve(problem, {.modes = 3, .level = 4});
  for (const Method method : {sparse, full, monte_carlo}) {
    CAPTURE(name(method), name(problem.distribution));
    const RandomDiffusionSolution rough =
        solve(problem, {.modes = 3, .level = 2, .method = method, .samples = 300});
    for (const auto field : {&RandomDiffusionSolution::mean, &RandomDiffusionSolution::variance}) {
      const EstimatedField fine{prolong(rough.mesh, (rough.*field).values, 4)};
      const double error = relative_error(close.mesh, fine, (close.*field).values);
      CHECK(error < (rough.*field).error_estimate);
      // The full method's variance gains more than second order from one level to the next.
      if (method == full && field == &RandomDiffusionSolution::variance) continue;
      CHECK((rough.*field).error_estimate < (method == monte_carlo ? 30 : 10) * error);
    }
  }
}

TEST_CASE("a tiny variance keeps its digits, and none gives exactly 0", "[stochastic]") {
  RandomDiffusionProblem problem = bieri::example();
  const auto at_variance = [&](double variance) {
    problem.covariance.variance = variance;
    return solve(problem, {.modes = 3, .level = 2});
  };
  const double tiny = centre_variance(at_variance(1e-14));
  CHECK(near(tiny * 1e8 / centre_variance(at_variance(1e-6)), 1, 1e-4));
  const RandomDiffusionSolution certain = at_variance(0);
  CHECK(certain.variance.values.isZero(0));
  CHECK(certain.variance.error_estimate == 0);
  CHECK(distance(certain.mean.values, solve(problem.data, certain.mesh).values) < 1e-8);
}

TEST_CASE("threads, ranks and preconditioners leave the result alone", "[stochastic]") {
  RandomDiffusionOptions options{
      .modes = 3, .level = 2, .method = GENERATE(sparse, full, monte_carlo), .samples = 20};
  const auto run = [&](const Team& team) { return solve(bieri::example(), options, team); };
  const int threads = omp_get_max_threads();
  omp_set_num_threads(3);
  const RandomDiffusionSolution threaded = run({});
  CHECK(distance(run({}).variance.values, threaded.variance.values) == 0);
  omp_set_num_threads(1);
  const RandomDiffusionSolution alone = run({});
  omp_set_num_threads(threads);
  CHECK(relative_error(alone.mesh, threaded.mean, alone.mean.values) < 1e-14);
  CHECK(relative_error(alone.mesh, threaded.variance, alone.variance.values) < 1e-12);

  std::vector<double> totals;
  for (int rank = 0; rank < 3; ++rank) run(Relay(rank, 4, totals));
  const RandomDiffusionSolution shared = run(Relay(3, 4, totals));
  CHECK(relative_error(alone.mesh, shared.mean, alone.mean.values) < 1e-14);
  CHECK(relative_error(alone.mesh, shared.variance, alone.variance.values) < 1e-13);

  options.preconditioner = Preconditioner::wavelets;
  CHECK(relative_error(alone.mesh, run({}).variance, alone.variance.values) < 1e-7);
  options.seed = 2;
  const double change = relative_error(alone.mesh, run({}).mean, alone.mean.values);
  CHECK((change > 1e-6) == (options.method == monte_carlo));
}

TEST_CASE("the ranks' shares cover the solves and are level in cost", "[stochastic]") {
  const std::vector<Stage> stages = plan_stages(bieri::example(), {.modes = 20, .level = 4});
  const int ranks = GENERATE(1, 2, 3, 7, 64);
  std::vector<Index> covered(stages.size(), 0);
  Vector<double> loads = Vector<double>::Zero(ranks);
  for (int rank = 0; rank < ranks; ++rank) {
    const std::vector<Share> shares = share_out(stages, rank, ranks);
    for (std::size_t k = 0; k < stages.size(); ++k) {
      CHECK(shares[k].first == covered[k]);
      covered[k] += shares[k].count;
      loads[rank] += solve_cost(stages[k].mesh) * static_cast<double>(shares[k].count);
    }
  }
  CHECK(covered == std::vector<Index>{1, 41, 841, 11561, 120321});
  CHECK(loads.maxCoeff() < 1.001 * loads.minCoeff());
}

TEST_CASE("the least coefficient is found, and refused unless positive", "[stochastic]") {
  RandomDiffusionProblem problem = bieri::example();
  for (const auto& [modes, least] : {std::pair{5, 5.13}, {10, 4.57}, {20, 3.81}}) {
    CHECK(near(solve(problem, {.modes = modes, .level = 0}).least_coefficient, least, 0.006));
  }
  // g = y, so the minimum is 0.75 − 1, at a point of no mesh.
  problem.covariance = {Kernel::gaussian, 1e7};
  problem.data.coefficient = [](const Point& x) {
    return 0.75 + std::hypot(x[0] - 0.1234, x[1] + 0.4321);
  };
  CHECK(throws<InputError>([&] { solve(problem, {.modes = 1}); },
                           "is -0.25, at the point (0.1234, -0.4321)"));
  problem.distribution = Distribution::lognormal;
  problem.data.coefficient = [](const Point& x) { return std::pow(x[0] - 1 / pi<double>(), 2); };
  CHECK(throws<InputError>([&] { solve(problem); }, "can reach zero"));
}

TEST_CASE("too many points are refused before any function is called", "[stochastic]") {
  const Function<double> never = [](const Point&) -> double { throw std::logic_error("called"); };
  const RandomDiffusionProblem problem{.data = {never, never, never}};
  CHECK(throws<LimitError>([&] { solve(problem, {.modes = 1000, .level = 5}); }, "points, needs"));
  CHECK(throws<LimitError>([&] { solve(problem, {.level = 15, .method = monte_carlo}); }, "needs"));
}

}  // namespace hypercheb::test
