// The factors of one group of axes, evolved to the times of a rule.
#pragma once

#include "axis/spectrum.hpp"
#include "poisson/separated/hp/layout.hpp"
#include "poisson/separated/hp/time_rule.hpp"

namespace hypercheb::separated {

template <Real T>
axis::Load<T> load_of(const axis::Elements<T>& elements, const Factor<T>& factor);

/// The rows of a tensor::Factors with `terms` terms: first the implicit Euler step over the rule's
/// rest, if it has one, then exp(σt) exp(−tL) at each time, times `scales`, and then zeros.
template <Real T>
Matrix<T> evolved_factors(const axis::Elements<T>& elements, const Group<T>& group, const T& sigma,
                          const TimeRule<T>& rule, const Vector<T>& scales, Index terms,
                          const Resolution& resolution);

}  // namespace hypercheb::separated
