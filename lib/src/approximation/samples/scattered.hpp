#pragma once

#include "approximation/samples/design.hpp"

namespace hypercheb {

/// The regression in Legendre polynomials, with an estimate for the whole box.
template <Real T>
Candidate<T> regress_in_box(const Design<T>& design, const SampleOptions& options);

}  // namespace hypercheb
