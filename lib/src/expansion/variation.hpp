// The size of a function's variation, which its statistics are judged against.
#pragma once

#include "hypercheb/approximation/expansion.hpp"

namespace hypercheb {

/// Under the uniform measure. It is in range even where the variance is not.
template <Real T>
T standard_deviation(const Expansion<T>& f);

/// Whether rounding alone could give a function of this size such a standard deviation.
template <Real T>
bool is_rounding(const T& deviation, const T& size) {
  return deviation <= 16 * epsilon<T>() * abs(size);
}

}  // namespace hypercheb
