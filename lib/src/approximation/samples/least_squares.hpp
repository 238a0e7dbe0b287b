// Least squares on a given basis, checked by leaving each place out in turn.
#pragma once

#include "approximation/samples/design.hpp"
#include "expansion/evaluation.hpp"

namespace hypercheb {

/// The factors that make the Legendre basis orthonormal, which suits points that are spread evenly.
template <Real T>
Vector<T> orthonormal_scales(const IndexSet& indices) {
  Vector<T> norms(indices.max_degree() + 1);
  for (int k = 0; k < norms.size(); ++k) norms[k] = sqrt(T(2 * k + 1));
  return member_products(indices, norms);
}

/// Throws an InputError unless the samples determine every coefficient.
template <Real T>
Candidate<T> least_squares_on(const IndexSet& indices, const Design<T>& design);

/// The degree, up to 4, of a polynomial that vanishes at all the points, though no axis has too few
/// levels for it.
template <Real T>
std::optional<int> vanishing_degree(const Design<T>& design);

}  // namespace hypercheb
