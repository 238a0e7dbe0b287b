// Which indices an adaptive set takes next. Sampling every neighbour of a large member would spend
// most samples on small ones, so each neighbour's size is predicted first: the member's size times
// the decay that the set has shown along that axis, at that degree.
#pragma once

#include <vector>

#include "indices/builder.hpp"

namespace hypercheb {

/// The highest degree in one variable. The Newton basis takes its square in memory.
inline constexpr int max_adaptive_degree = 4096;

/// |surplus| / max |f| for each member. A float spans even the 34 digits of quad.
using Sizes = std::vector<float>;

struct Growth {
  Member wanted;    ///< About this many new members.
  Member max_size;  ///< Never more members than this.
  float noise;      ///< Sizes up to this are rounding, and predict nothing.
  int highest_degree = max_adaptive_degree;
};

/// Adds the most promising indices to `set`, of which `indices` is a snapshot. False if the most
/// promising of all is past the highest degree.
bool grow(LowerSetBuilder& set, const IndexSet& indices, const Sizes& sizes, const Growth& growth);

/// Adds the missing indices of lowest total degree, whatever the function looks like so far.
void widen(LowerSetBuilder& set, const IndexSet& indices, const Growth& growth);

}  // namespace hypercheb
