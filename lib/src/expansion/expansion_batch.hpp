#pragma once

#include <memory>

#include "hypercheb/approximation/expansion.hpp"

namespace hypercheb {

/// What a Function that was made from an Expansion holds, so that a method can use its terms.
template <Real T>
struct ExpansionBatch {
  std::shared_ptr<const Expansion<T>> expansion;

  Vector<T> operator()(const Matrix<T>& points) const { return expansion->values(points); }
};

}  // namespace hypercheb
