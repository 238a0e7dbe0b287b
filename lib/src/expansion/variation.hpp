// The size of a function's variation, which its statistics are judged against.
#pragma once

#include "hypercheb/approximation/statistics.hpp"
#include "tensor/variance.hpp"

namespace hypercheb {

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
