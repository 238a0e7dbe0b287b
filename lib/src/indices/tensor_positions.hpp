#pragma once

#include <vector>

#include "hypercheb/indices/index_set.hpp"

namespace hypercheb {

enum class Fastest { first_axis, last_axis };

/// Where each member is in the full tensor of the set's degrees.
std::vector<std::ptrdiff_t> tensor_positions(const IndexSet& indices, Fastest fastest);

}  // namespace hypercheb
