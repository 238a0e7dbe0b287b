// Sparse and full composite collocation and Monte Carlo on Bieri's example, against a spectral
// solution. A case has all levels, so that it computes that reference once.
#include <fmt/format.h>

#include "experiments/experiments.hpp"
#include "papers/bieri_examples.hpp"

namespace hypercheb::pipeline {

using namespace stochastic;

namespace {

constexpr int reference_level = 3;
constexpr int reference_degree = 25;

/// The cells of one level.
class Comparison {
 public:
  Comparison(const bieri::SpectralStatistics& exact, int modes, int level, Measurements& cells)
      : exact_(exact),
        options_{.modes = modes, .level = level},
        row_(fmt::format("level={}", level)),
        cells_(cells) {}

  RandomDiffusionSolution collocate(const std::string& name, Method method, Combine combine) {
    RandomDiffusionOptions options = options_;
    options.method = method;
    options.combine = combine;
    RandomDiffusionSolution solution = solve(bieri::example(), options);
    const Mesh& mesh = solution.mesh;
    const ErrorNorms mean = relative_errors(mesh, solution.mean.values, exact_.mean);
    cells_.add_count(name + "_unknowns", static_cast<long long>(solution.unknowns), row_);
    add(name + "_mean_h1", mean.h1);
    add(name + "_mean_l2", mean.l2);
    add(name + "_variance_l2", relative_errors(mesh, solution.variance.values, exact_.variance).l2);
    add(name + "_mean_estimate", solution.mean.error_estimate);
    add(name + "_variance_estimate", solution.variance.error_estimate);
    add(name + "_integral", integral(mesh, solution.mean.values));
    add(name + "_centre", evaluate(mesh, solution.variance.values, Matrix<double>::Zero(1, 2))[0]);
    return solution;
  }

  /// One solve at y = 0, as if the coefficient were not random.
  void ignore_randomness(const Mesh& mesh) {
    const ErrorNorms errors =
        relative_errors(mesh, solve(bieri::example().data, mesh).values, exact_.mean);
    add("one_solve_mean_h1", errors.h1);
    add("one_solve_mean_l2", errors.l2);
  }

  /// With as many unknowns as `rival` took; the root mean square over seeds 1, 2, ….
  void sample(const RandomDiffusionSolution& rival, int repeats) {
    const Mesh& mesh = rival.mesh;
    RandomDiffusionOptions options = options_;
    options.method = Method::monte_carlo;
    options.samples =
        std::max(std::llround(rival.unknowns / static_cast<double>(mesh.unknowns())), 2LL);
    double mean = 0, variance = 0;
    for (int repeat = 1; repeat <= repeats; ++repeat) {
      options.seed = repeat;
      const RandomDiffusionSolution run = solve(bieri::example(), options);
      mean += std::pow(relative_errors(mesh, run.mean.values, exact_.mean).l2, 2);
      variance += std::pow(relative_errors(mesh, run.variance.values, exact_.variance).l2, 2);
    }
    cells_.add_count("sampled_solves", options.samples, row_);
    add("sampled_mean_l2", sqrt(mean / repeats));
    add("sampled_variance_l2", sqrt(variance / repeats));
  }

 private:
  void add(const std::string& quantity, double value) { cells_.add(quantity, value, row_); }

  const bieri::SpectralStatistics& exact_;
  RandomDiffusionOptions options_;
  std::string row_;
  Measurements& cells_;
};

Measurements measure_composite(const Settings& settings, const Inputs& /*inputs*/) {
  const int modes = settings.integer("modes"), top = settings.integer("top_level");
  const int repeats = settings.integer("repeats", 20);
  if (top < 1) settings.refuse("top_level", "must be at least 1");
  if (repeats < 1) settings.refuse("repeats", "must be at least 1");
  const bieri::SpectralStatistics exact =
      bieri::spectral_statistics(modes, reference_level, reference_degree);
  Measurements measurements;
  for (int level = 1; level <= top; ++level) {
    Comparison comparison(exact, modes, level, measurements);
    const RandomDiffusionSolution sparse =
        comparison.collocate("sparse", Method::sparse, Combine::variances);
    comparison.collocate("moments", Method::sparse, Combine::second_moments);
    comparison.ignore_randomness(sparse.mesh);
    if (level > settings.integer("rival_level", top)) continue;
    comparison.collocate("full", Method::full, Combine::variances);
    comparison.sample(sparse, repeats);
  }
  return measurements;
}

Yield composite_yield(const Settings& /*settings*/) {
  Yield yield{{"one_solve_mean_h1", "one_solve_mean_l2", "sampled_solves", "sampled_mean_l2",
               "sampled_variance_l2"},
              {"level"}};
  return yield.add_each({"sparse", "moments", "full"},
                        {"unknowns", "mean_h1", "mean_l2", "variance_l2", "mean_estimate",
                         "variance_estimate", "integral", "centre"});
}

}  // namespace

std::vector<Experiment> collocation_experiments() {
  return {{"composite-collocation",
           {"modes", "top_level", "rival_level", "repeats"},
           {},
           measure_composite,
           composite_yield}};
}

}  // namespace hypercheb::pipeline
