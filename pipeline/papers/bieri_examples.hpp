// The examples in section 4 of Bieri's report, with answers found by other means than his.
#pragma once

#include "hypercheb/stochastic/collocation.hpp"
#include "hypercheb/stochastic/smolyak.hpp"
#include "papers/error_norms.hpp"

namespace hypercheb::stochastic::bieri {

/// (4.2) on [−1, 1]², with a = exp(x₁) and the sign of f corrected.
DiffusionProblem benchmark();

/// Its solution, sin(πx₁) cos(3πx₂/2).
SmoothField benchmark_solution();

/// E[1/a], where a is a number that depends on y.
struct TestIntegral {
  Function<double> integrand;
  double exact;
};

/// γ_m = √λ_m max |φ_m|, for the Gaussian covariance on [−1, 1]².
Vector<double> amplitudes(int modes);

/// (4.5): a = γ₀ + Σ γ_m y_m, with y uniform. It needs γ₀ > Σ γ_m.
TestIntegral uniform_integral(double offset, const Vector<double>& amplitudes);

/// (4.6): a = exp(Σ γ_m y_m), with y normal.
TestIntegral normal_integral(const Vector<double>& amplitudes);

/// Section 4.3: a₀ = 8 + sin(π(x₁ + x₂)) and f = 2 exp(x₁ + 2x₂), with the exponential covariance.
RandomDiffusionProblem example();

struct SpectralStatistics {
  SmoothField mean;
  SmoothField variance;
};

/// The example by Legendre-Galerkin at the points of the Smolyak rule of a level. The corners
/// limit the convergence in the degree: at 25 the mean has about six digits.
SpectralStatistics spectral_statistics(int modes, int level, int degree);

}  // namespace hypercheb::stochastic::bieri
