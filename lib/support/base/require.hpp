// Checks of arguments and of sizes. `what` and `job` are noun phrases, such as "the first radius".
#pragma once

#include <string_view>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// Throws unless 1 ≤ dim ≤ max_dim.
void require_dim(long long dim);

void require_positive(std::string_view what, double value);
void require_at_least(std::string_view what, Index value, Index least);
void require_between(std::string_view what, Index value, Index least, Index most);

/// Throws unless 0 ≤ axis < dim.
void require_axis(int axis, int dim);

/// Throws an InputError for a relative tolerance that rounding in T cannot meet.
template <Real T>
void require_tolerance(double tolerance);

/// Throws a LimitError if `bytes` is over the budget. `remedy` says what would be cheaper.
void require_memory(double bytes, std::string_view job, std::string_view remedy);

}  // namespace hypercheb
