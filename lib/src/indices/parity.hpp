#pragma once

#include <vector>

#include "hypercheb/indices/index_set.hpp"

namespace hypercheb {

/// Splits a set into classes whose members have the same parity on each axis q with split[q].
/// Each class ascends, and the first holds the zero index.
std::vector<std::vector<Member>> parity_classes(const IndexSet& indices,
                                                const std::vector<bool>& split);

}  // namespace hypercheb
