// What samples cannot show about a fit to them.
#pragma once

#include "approximation/samples/design.hpp"

namespace hypercheb {

/// What to do about an error that is too large.
std::string remedy_for(std::optional<Limit> limit);

/// The fit with its doubts, and with an estimate that allows for them.
template <Real T>
SampleFit<T> with_doubts(Candidate<T> candidate, const Design<T>& design);

}  // namespace hypercheb
