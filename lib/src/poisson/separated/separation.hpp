// Writes an operator as L = W · (reaction + Σ_q L_q), where L_q acts on axis q alone, and W is the
// product of the axes' weights. So it takes a_i = α_i(x_i) ∏_(q≠i) w_q(x_q), the same for b_i, and
// c = W · Σ_q γ_q(x_q).
#pragma once

#include <vector>

#include "axis/elements.hpp"
#include "field/profiles.hpp"
#include "hypercheb/poisson/problem.hpp"

namespace hypercheb::separated {

template <Real T>
struct Separation {
  std::vector<axis::Operator<T>> axes;
  T reaction;
  std::optional<int> weighted_axis;  ///< The first whose weight is not 1.

  /// How far L was seen to be from that form: relative to a or b, and in c / W.
  T relative_misfit = 0, reaction_misfit = 0;
};

/// An operator that is further than rounding from that form is an InputError, which names the
/// coefficient at fault. So is a diffusion that is not positive.
template <Real T>
Separation<T> separate(const Problem<T>& problem, Profiles<T>& profiles);

/// Throws an InputError if W is not 1: with W, neither ∂/∂t + L nor L − λ separates.
template <Real T>
void require_unweighted(const Separation<T>& l, std::string_view equation);

}  // namespace hypercheb::separated
