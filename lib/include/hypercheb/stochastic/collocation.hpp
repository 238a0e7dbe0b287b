// The mean and variance of u, where −div(a(x, y) ∇u) + c u = f on a rectangle, u = 0 on its
// boundary, and y is random. After Bieri, ETH Zürich SAM report 2009-08.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "hypercheb/stochastic/diffusion.hpp"
#include "hypercheb/stochastic/karhunen_loeve.hpp"
#include "hypercheb/stochastic/team.hpp"

namespace hypercheb::stochastic {

/// How a depends on g(x, y) = Σ_m √λ_m φ_m(x) y_m.
enum class CoefficientModel {
  uniform,    ///< a = a₀ + g, with y_m uniform on [−1, 1]; so g has the covariance C/3.
  lognormal,  ///< a = a₀ exp(g − Var g / 2), with y_m standard normal.
};

/// Its name in 1.0. The distribution of the y_m themselves is a Law.
using Distribution = CoefficientModel;

/// With u_j the solution on the mesh of level j, and S_k the Smolyak rule of level k:
enum class Method {
  sparse,       ///< Σ_(k ≤ L) (S_k − S_(k−1)) u_(L−k)
  full,         ///< S_L u_L
  monte_carlo,  ///< The sample mean and unbiased sample variance of u_L.
};

std::string_view name(CoefficientModel distribution);
CoefficientModel parse_distribution(std::string_view text);
std::string_view name(Method method);
Method parse_method(std::string_view text);

struct RandomDiffusionProblem {
  Box<double> box{2};
  DiffusionProblem data;  ///< Its coefficient is a₀, the mean of a.
  Covariance covariance;
  CoefficientModel distribution = CoefficientModel::uniform;
  bool median_given = false;  ///< a₀ is the median instead: a lognormal a is a₀ exp(g).
};

/// What the sparse method combines across levels to get the variance.
enum class Combine {
  variances,       ///< S_k(u²) − (S_k u)², which has about half the error.
  second_moments,  ///< S_k(u²); the square of the mean comes off at the end.
};

std::string_view name(Combine combine);
Combine parse_combine(std::string_view text);

struct RandomDiffusionOptions {
  int modes = 20;  ///< M
  int level = 3;   ///< L
  Method method = Method::sparse;
  double growth = 1;  ///< γ of the Smolyak rules.
  int coarse_cells = 10;
  Preconditioner preconditioner = Preconditioner::multigrid;
  Combine combine = Combine::variances;
  std::int64_t samples = 1000;  ///< Of Monte Carlo. Sample i depends only on i and the seed.
  std::uint64_t seed = 1;
};

/// A P1 function, and an estimate of its relative L² error: its change from level L − 1, plus the
/// effect of data that the mesh does not resolve, and three standard errors in Monte Carlo. It is
/// infinite at level 0, and leaves out the error of keeping only M modes.
struct EstimatedField {
  Vector<double> values;
  double error_estimate = 0;
};

struct RandomDiffusionSolution {
  Mesh mesh;
  EstimatedField mean;
  EstimatedField variance;
  Vector<double> eigenvalues;
  double captured_variance = 0;  ///< Σ λ_m / (σ² |D|)
  double least_coefficient = 0;  ///< The infimum of a over x and y.
  std::int64_t solves = 0;       ///< Without those that only serve the error estimate.
  double unknowns = 0;           ///< Summed over those solves.
  std::vector<std::string> warnings;

  /// A Field with the outputs "mean" and "variance", and this solution as its details.
  Field<double> field() const;
};

/// Shares the solves among the team and each member's OpenMP threads; every member gets the
/// result. Their numbers change it only by rounding. Before any solve, a job over the
/// memory budget is a LimitError, and a coefficient that can reach zero is an InputError.
RandomDiffusionSolution solve(const RandomDiffusionProblem& problem,
                              const RandomDiffusionOptions& options = {}, const Team& team = {});

}  // namespace hypercheb::stochastic
