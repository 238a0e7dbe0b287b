// The prior variance v(m) = ∏_q w_q(m_q) of the coefficient of index m, with w_q(0) = 1 and
// w_q(k) = a_q r_q^(k−1).
#pragma once

#include "approximation/samples/regression/terms.hpp"

namespace hypercheb::regression {

struct Prior {
  Vector<double> log_size, log_rate;  ///< log a_q and log r_q
  double noise;                       ///< Its variance, in the same unit.

  double variance(const Term& term) const;

  /// The sum of v(m) over the indices within these degrees.
  double total_variance(const std::vector<int>& degrees) const;
};

/// The `count` terms of largest variance within these degrees, or all if they are fewer.
Terms likeliest(const Prior& prior, const std::vector<int>& degrees, Index count);

/// The same for a prior that falls with the total degree alone.
Terms lowest_terms(const std::vector<int>& degrees, Index count);

/// Maximises the marginal likelihood of values that are centred. A step costs rows² × the sum of
/// the degrees, plus rows³.
Prior learn_prior(const Families<double>& families, const Matrix<double>& points,
                  const Vector<double>& values);

}  // namespace hypercheb::regression
