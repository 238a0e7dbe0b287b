#pragma once

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// What a Function that was made from a number holds, so that it is known to be constant.
template <Real T>
struct ConstantBatch {
  T value;

  Vector<T> operator()(const Matrix<T>& points) const {
    return Vector<T>::Constant(points.rows(), value);
  }
};

}  // namespace hypercheb
