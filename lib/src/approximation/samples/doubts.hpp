// What samples cannot show about a fit to them.
#pragma once

#include "approximation/samples/regression.hpp"

namespace hypercheb {

/// The fit with its doubts, and with an estimate that allows for them.
template <Real T>
SampleFit<T> with_doubts(Candidate<T> candidate, const Design<T>& design);

}  // namespace hypercheb
