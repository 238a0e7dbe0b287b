// A member and its children on one axis form a line. Giving each member of a line the same further
// entry, on a later axis, gives another line. Every line arises once in this way.
#include "indices/lines.hpp"

#include <algorithm>

#include "base/buffer.hpp"
#include "hypercheb/core/error.hpp"
#include "machine/parallel.hpp"
#include "machine/processors.hpp"

namespace hypercheb {
namespace {

[[noreturn]] void refuse() { throw InputError("the indices do not form a lower set"); }

/// Finds the lines of the axes that are `remainder` modulo `groups`.
class LineFinder {
 public:
  LineFinder(const IndexSet& indices, Index remainder, Index groups)
      : first_(indices.first_children()), entries_(indices.last_entries()), mine_(indices.dim()) {
    for (Index axis = remainder; axis < indices.dim(); axis += groups) mine_[axis] = 1;
  }

  void add_lines_from(Member base, std::vector<Lines>& lines_by_axis) {
    for (Member child = first_[base]; child < first_[base + 1];) {
      const int axis = entries_[child].axis;
      if (mine_[axis] == 0) {
        ++child;
        continue;
      }
      Lines& lines = lines_by_axis[axis];
      lines.members.push_back(base);
      for (int degree = 1; child < first_[base + 1] && entries_[child].axis == axis; ++degree) {
        if (entries_[child].degree != degree) refuse();
        lines.members.push_back(child++);
      }
      close_and_descend(lines);
    }
  }

 private:
  /// Ends the line under construction, and adds those that extend it.
  void close_and_descend(Lines& lines) {
    const std::size_t start = lines.starts.back(), length = lines.members.size() - start;
    lines.starts.push_back(static_cast<std::uint32_t>(lines.members.size()));
    const Member second = lines.members[start + 1];
    if (first_[second] == first_[second + 1]) return;
    const std::size_t frame = cursors_.size();
    for (std::size_t j = 0; j < length; ++j) cursors_.push_back(first_[lines.members[start + j]]);
    for (Member child = first_[second]; child < first_[second + 1]; ++child) {
      std::size_t j = 0;
      for (; j < length; ++j) {
        Member& cursor = cursors_[frame + j];
        if (!seek(cursor, first_[lines.members[start + j] + 1], entries_[child])) break;
        lines.members.push_back(cursor++);
      }
      if (j == 0) refuse();
      close_and_descend(lines);
    }
    cursors_.resize(frame);
  }

  /// Advances `cursor` among siblings to `entry`, if it is there.
  bool seek(Member& cursor, Member end, Entry entry) const {
    if (cursor < end && entries_[cursor] < entry) {
      const Entry* all = entries_.data();
      cursor = static_cast<Member>(std::lower_bound(all + cursor, all + end, entry) - all);
    }
    return cursor < end && entries_[cursor] == entry;
  }

  std::span<const Member> first_;
  std::span<const Entry> entries_;
  std::vector<char> mine_;
  std::vector<Member> cursors_;
};

/// For each axis, the number of members that are not zero there.
std::vector<std::size_t> entries_by_axis(const IndexSet& indices) {
  const auto parents = indices.parents();
  const auto entries = indices.last_entries();
  std::vector<Member> subtree(indices.size(), 1);
  std::vector<std::size_t> counts(indices.dim(), 0);
  for (Member k = indices.size() - 1; k > 0; --k) {
    subtree[parents[k]] += subtree[k];
    counts[entries[k].axis] += subtree[k];
  }
  return counts;
}

}  // namespace

std::vector<Lines> find_lines(const IndexSet& indices) {
  std::vector<Lines> lines_by_axis(indices.dim());
  const std::vector<std::size_t> counts = entries_by_axis(indices);
  const Index groups = indices.size() < 10'000 ? 1 : std::min(indices.dim(), thread_count());
  parallel_for(groups, true, [&](Index group) {
    // Each thread fills lists of its own, since neighbours in the result share cache lines.
    std::vector<Lines> found(indices.dim());
    for (Index axis = group; axis < indices.dim(); axis += groups) {
      reserve_large(found[axis].members, 2 * counts[axis]);
      reserve_large(found[axis].starts, counts[axis] + 1);
    }
    LineFinder finder(indices, group, groups);
    for (Member base = 0, size = indices.size(); base < size; ++base) {
      finder.add_lines_from(base, found);
    }
    for (Index axis = group; axis < indices.dim(); axis += groups) {
      lines_by_axis[axis] = std::move(found[axis]);
    }
  });
  // In a lower set each non-zero entry of each member puts it on one line, past the line's start.
  std::int64_t placed = 0;
  for (const Lines& lines : lines_by_axis) placed += std::ssize(lines.members) - lines.size();
  if (placed != indices.entry_count()) refuse();
  return lines_by_axis;
}

}  // namespace hypercheb
