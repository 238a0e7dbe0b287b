#include "stochastic/collocation/random_coefficient.hpp"

#include <fmt/format.h>

#include "hypercheb/approximation/projection.hpp"
#include "hypercheb/core/error.hpp"
#include "stochastic/fem/stencil.hpp"
#include "stochastic/random_field/tensor_grid.hpp"

namespace hypercheb::stochastic {
namespace {

/// √λ_m φ_m on a grid, x₁ running fastest.
Vector<double> scaled_mode(const KarhunenLoeve& expansion, int m, const Vector<double>& x1,
                           const Vector<double>& x2) {
  return sqrt(expansion.eigenvalues()[m]) * expansion.eigenfunction(m, x1, x2).reshaped();
}

[[noreturn]] void refuse(const RandomDiffusionProblem& problem, const Minimum& least) {
  const bool uniform = problem.distribution == CoefficientModel::uniform;
  throw InputError(fmt::format(
      "the coefficient can reach zero: {} is {:.6g}, at the point ({:.6g}, {:.6g}); {}",
      uniform ? "its minimum over the random variables" : "the minimum of its given part",
      least.value, least.place[0], least.place[1],
      uniform ? "raise its mean, lower the variance, or use the lognormal distribution"
              : "give the mean or median of the coefficient itself, not of its logarithm"));
}

}  // namespace

double least_coefficient(const RandomDiffusionProblem& problem, const KarhunenLoeve& expansion) {
  const bool uniform = problem.distribution == CoefficientModel::uniform;
  double largest = 0;
  // Each uniform y_m can take the sign that lowers a.
  const GridFunction worst_case = [&](const Vector<double>& x1, const Vector<double>& x2) {
    Vector<double> a =
        named_values(problem.data.coefficient, grid_points<double>({x1, x2}), "coefficient");
    largest = std::max(largest, a.maxCoeff());
    for (int m = 0; uniform && m < expansion.size(); ++m) {
      a -= scaled_mode(expansion, m, x1, x2).cwiseAbs();
    }
    return Matrix<double>(a.reshaped(x1.size(), x2.size()));
  };
  const Minimum least = find_minimum(worst_case, problem.box);
  // A coefficient that only touches zero leaves the search a little above it.
  if (least.value <= 1e-14 * largest) refuse(problem, least);
  return uniform || problem.covariance.variance == 0 ? least.value : 0;
}

RandomCoefficient::RandomCoefficient(const RandomDiffusionProblem& problem,
                                     const KarhunenLoeve& expansion, const Mesh& mesh,
                                     Vector<double> centre, bool random)
    : distribution_(problem.distribution),
      median_(std::move(centre)),
      modes_(median_.size(), random ? expansion.size() : 0) {
  const Mesh finer = mesh.at_level(mesh.level() + 1);
  const Vector<double> x1 = finer.coordinates(0), x2 = finer.coordinates(1);
  const bool uniform = distribution_ == CoefficientModel::uniform;
  // Σ |√λ φ|, the most that g takes from a uniform a; or Σ λ φ², the variance of a normal g.
  Vector<double> spread = Vector<double>::Zero(median_.size());
  for (int m = 0; m < expansion.size(); ++m) {
    const Vector<double> mode = scaled_mode(expansion, m, x1, x2);
    if (random) modes_.col(m) = mode;
    if (uniform) {
      spread += mode.cwiseAbs();
    } else {
      spread += mode.cwiseAbs2();
    }
  }
  if (uniform) {
    // A fine mesh may meet a narrow dip that the search for the minimum passed over.
    Index place = 0;
    const double least = (median_ - spread).minCoeff(&place);
    if (least <= 0) refuse(problem, {least, finer.points().row(place).transpose()});
  } else if (!problem.median_given) {
    median_.array() *= (-spread.array() / 2).exp();
  }
}

void RandomCoefficient::evaluate(std::span<const Variable> y, Vector<double>& values) const {
  values.setZero(median_.size());
  for (const auto& [mode, value] : y) values += value * modes_.col(mode);
  if (distribution_ == CoefficientModel::uniform) {
    values += median_;
  } else {
    values = median_.array() * values.array().exp();
  }
}

}  // namespace hypercheb::stochastic
