#pragma once

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// √Σx² over all entries, though the squares may be out of range. Given an aligned vector,
/// Eigen 3.4 copies it to the stack and asserts the heap's alignment there, so it gets an unaligned
/// view.
template <class Derived>
typename Derived::Scalar stable_norm(const Eigen::MatrixBase<Derived>& x) {
  const auto& entries = x.eval();
  using View = Eigen::Map<const Vector<typename Derived::Scalar>>;
  return View(entries.data(), entries.size()).stableNorm();
}

}  // namespace hypercheb
