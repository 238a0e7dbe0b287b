#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "hypercheb/indices/shape.hpp"

namespace hypercheb {

/// The position of a multi-index in its set.
using Member = std::int32_t;

/// A non-zero entry of a multi-index: m_axis = degree.
struct Entry {
  std::uint16_t axis = 0;
  std::uint16_t degree = 0;

  friend auto operator<=>(const Entry&, const Entry&) = default;
};

struct Lines;

/// A lower set of multi-indices m ∈ ℕ^dim: with m it holds every index below m.
///
/// It is a tree, in which the parent of m is m without its last non-zero entry, so a member takes
/// 12 bytes in any dimension. Members are ordered by parent and then by that entry; member 0 is
/// the zero index. A set never changes, and its copies share their storage.
class IndexSet {
 public:
  /// Throws a LimitError, before it allocates, if the set is over the memory budget.
  explicit IndexSet(const SetDefinition& definition);

  static IndexSet cross(int dim, int level) { return IndexSet({Shape::cross, dim, level}); }
  static IndexSet hyperbolic(int dim, int level) {
    return IndexSet({Shape::hyperbolic, dim, level});
  }
  static IndexSet total(int dim, int level) { return IndexSet({Shape::total, dim, level}); }
  static IndexSet tensor(int dim, int level) { return IndexSet({Shape::tensor, dim, level}); }

  /// The tensor set with m_q ≤ degrees[q].
  static IndexSet tensor(std::span<const int> degrees);

  /// From the output of parents() and last_entries(). Throws an InputError unless they describe
  /// a lower set in the right order.
  IndexSet(int dim, std::vector<Member> parents, std::vector<Entry> last_entries);

  int dim() const;
  Member size() const;
  int max_degree(int axis) const;
  int max_degree() const;
  bool is_tensor() const;

  /// The number of non-zero entries, summed over all members.
  std::int64_t entry_count() const;

  /// All dim entries of a member.
  std::vector<int> multi_index(Member member) const;

  /// Overwrites `entries` with a member's non-zero entries, by ascending axis.
  void entries(Member member, std::vector<Entry>& entries) const;

  std::optional<Member> find(std::span<const int> multi_index) const;

  /// The tree. The children of k are first_children()[k] to first_children()[k + 1] − 1.
  std::span<const Member> parents() const;
  std::span<const Entry> last_entries() const;
  std::span<const Member> first_children() const;

  /// For the library's own sweeps. Built for all axes on first use.
  const Lines& lines(int axis) const;

  /// The members with m_axis = 0, ascending.
  std::vector<Member> face_members(int axis) const;

  /// Those members, in the same order, as a set in the other dim − 1 variables.
  IndexSet face(int axis) const;

  bool operator==(const IndexSet& other) const;

 private:
  struct Tree;
  explicit IndexSet(std::shared_ptr<const Tree> tree);

  std::shared_ptr<const Tree> tree_;
};

}  // namespace hypercheb
