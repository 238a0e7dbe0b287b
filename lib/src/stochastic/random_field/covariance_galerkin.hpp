// Galerkin eigenpairs of a covariance of unit variance, in orthonormal Legendre polynomials p_i.
//
// A kernel depends on x − x′ alone. With R_ik(z) = ∫ p_i(x) p_k(x + z) dx over [−1, 1 − z],
//   K_(ij,kl) = 4 h₁h₂ ∫₀² ∫₀² C(|(h₁z₁, h₂z₂)|) R_ik(z₁) R_jl(z₂) dz₁ dz₂
// if i + k and j + l are even, and 0 otherwise; h₁ and h₂ are the half widths. The kink that
// limits Nyström's method is then at a corner, where a graded rule resolves it.
#pragma once

#include <vector>

#include "hypercheb/stochastic/karhunen_loeve.hpp"

namespace hypercheb::stochastic {

struct Eigenpair {
  double value;
  Matrix<double> coefficients;  ///< Of p_i(x₁) p_j(x₂) on [−1, 1]², with unit norm.
};

/// The `count` leading pairs, in the canonical order and with the canonical signs.
std::vector<Eigenpair> leading_eigenpairs(const Covariance& covariance, const Box<double>& box,
                                          int count);

}  // namespace hypercheb::stochastic
