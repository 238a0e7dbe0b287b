#pragma once

#include <optional>
#include <vector>

#include "approximation/train/pool.hpp"

namespace hypercheb::train {

/// An order of the axes that puts those which interact side by side, if it is much better than
/// their own. It takes Q(Q + 1)/2 samples.
template <Real T>
std::optional<std::vector<int>> better_order(Pool<T>& pool);

}  // namespace hypercheb::train
