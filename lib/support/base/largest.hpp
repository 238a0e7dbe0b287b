#pragma once

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// max |values|: NaN if any is, and 0 if there is none.
template <Real T>
T largest(const Vector<T>& values) {
  return values.size() == 0 ? T(0) : values.cwiseAbs().template maxCoeff<Eigen::PropagateNaN>();
}

}  // namespace hypercheb
