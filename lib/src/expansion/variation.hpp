// The size of a function's variation, which its statistics are judged against.
#pragma once

#include "hypercheb/approximation/statistics.hpp"
#include "tensor/variance.hpp"

namespace hypercheb {

/// Each member's share of the variance is unit² · shares[member].
template <Real T>
struct Shares {
  T mean;
  T unit;  ///< A power of 2 that keeps the squares in range.
  Vector<T> shares;
};

template <Real T>
Shares<T> variance_shares(const Expansion<T>& f);

/// From the coefficients in an orthonormal basis.
template <Real T>
Shares<T> orthonormal_shares(Vector<T> coefficients);

template <Real T>
Statistics<T> statistics_of(const IndexSet& indices, Shares<T> of_members);

/// The second-order Sobol indices, above the diagonal.
template <Real T>
Matrix<T> pair_indices(const IndexSet& indices, const Vector<T>& shares);

/// Under the uniform measure. It is in range even where the variance is not.
template <Real T>
T standard_deviation(const Expansion<T>& f);

/// Divides the parts by the whole. The errors are those of the parts' rounding.
template <Real T>
Statistics<T> statistics_of(const T& mean, const tensor::VarianceParts<T>& parts);

/// Whether rounding alone could give a function of this size such a standard deviation.
template <Real T>
bool is_rounding(const T& deviation, const T& size) {
  return deviation <= 16 * epsilon<T>() * abs(size);
}

}  // namespace hypercheb
