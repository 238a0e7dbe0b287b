#pragma once

#include "hypercheb/core/real.hpp"

namespace hypercheb::tensor {

/// The variance of a function of independent variables, and its parts, all divided by unit².
template <Real T>
struct VarianceParts {
  T unit;  ///< It keeps the squares in range.
  T whole;
  Vector<T> first;  ///< For each axis, the part due to it alone.
  Vector<T> total;  ///< The part due to it and to all its interactions.
  T rounding = 0;   ///< The error of each, where terms cancel.
};

}  // namespace hypercheb::tensor
