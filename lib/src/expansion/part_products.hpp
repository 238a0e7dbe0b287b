#pragma once

#include <span>
#include <vector>

#include "hypercheb/core/real.hpp"
#include "hypercheb/indices/index_set.hpp"

namespace hypercheb {

/// The members of a set as seen on a range of axes. Their distinct restrictions are its "parts".
struct Parts {
  int dim;
  std::vector<std::vector<Entry>> entries;   ///< Of each part, with axes counted from the range.
  std::vector<std::vector<Member>> members;  ///< Those that have each part.
  std::vector<int> part_of;                  ///< For each member.

  Index size() const { return std::ssize(entries); }
};

Parts find_parts(const IndexSet& indices, int first_axis, int dim);

/// Because T_j·T_k = (T_(j+k) + T_|j−k|)/2, the product of two parts' basis functions is the mean
/// of a few others, its "terms". Terms are ranked, those of the parts with most members first.
class PartProducts {
 public:
  explicit PartProducts(const Parts& parts);

  /// The lower set of all terms, and the rank of each of its members.
  const IndexSet& term_set() const { return term_set_; }
  const std::vector<int>& ranks() const { return ranks_; }

  /// The ranks of the terms of a product, descending.
  std::span<const int> terms(Index a, Index b) const {
    const Index pair = a < b ? b * (b + 1) / 2 + a : a * (a + 1) / 2 + b;
    return {terms_.data() + starts_[pair], terms_.data() + starts_[pair + 1]};
  }

 private:
  IndexSet term_set_ = IndexSet::total(1, 0);
  std::vector<int> ranks_;
  std::vector<int> terms_;
  std::vector<std::size_t> starts_{0};
};

}  // namespace hypercheb
