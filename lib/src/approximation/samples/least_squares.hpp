// Least squares on a given basis, checked by leaving each place out in turn.
#pragma once

#include "approximation/samples/design.hpp"

namespace hypercheb {

/// Throws an InputError unless the samples determine every coefficient.
template <Real T>
Candidate<T> least_squares_on(const IndexSet& indices, const Design<T>& design);

/// The degree, up to 4, of a polynomial that vanishes at all the points, though no axis has too few
/// levels for it.
template <Real T>
std::optional<int> vanishing_degree(const Design<T>& design);

}  // namespace hypercheb
