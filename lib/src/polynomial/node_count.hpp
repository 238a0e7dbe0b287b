#pragma once

#include "base/require.hpp"

namespace hypercheb {

/// Gauss and Leja nodes cost count², which is hours at this limit.
inline void require_node_count(int count) {
  require_between("the number of nodes", count, 1, 1'000'000);
}

}  // namespace hypercheb
