// A polynomial on a smaller box, or with fewer terms. Neither takes a sample.
#pragma once

#include "hypercheb/approximation/expansion.hpp"

namespace hypercheb {

/// Whether two boxes have the same interval on an axis.
template <Real T>
bool share_interval(const Box<T>& a, const Box<T>& b, int axis) {
  return a.lower()[axis] == b.lower()[axis] && a.upper()[axis] == b.upper()[axis];
}

/// The upper triangular matrix whose column k holds φ_k of the interval of `whole` on an axis, in
/// the basis of the interval of `part`.
template <Real T>
Matrix<T> restriction(Basis basis, int degree, const Box<T>& whole, const Box<T>& part, int axis);

/// The same polynomial on a part of its box.
template <Real T>
Expansion<T> restricted(const Expansion<T>& f, const Box<T>& part);

template <Real T>
struct Truncation {
  Expansion<T> expansion;
  T bound;  ///< Σ |dropped coefficients|, which no error exceeds, since |φ_k| ≤ 1.
};

/// Keeps a lower set of the largest terms, so that the bound is at most `allowed`.
template <Real T>
Truncation<T> truncated(const Expansion<T>& f, const T& allowed);

}  // namespace hypercheb
