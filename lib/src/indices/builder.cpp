#include "indices/builder.hpp"

#include <algorithm>
#include <numeric>
#include <random>
#include <utility>

#include "base/buffer.hpp"

namespace hypercheb {

LowerSetBuilder::LowerSetBuilder(int dim)
    : axis_keys_(dim), slots_(std::size_t{1} << (64 - shift_)) {
  std::generate(axis_keys_.begin(), axis_keys_.end(), std::mt19937_64());
  slots_[slot_of(0)] = {0, 0};
}

std::size_t LowerSetBuilder::slot_of(Key key) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t slot = home_of(key);
  while (slots_[slot].number >= 0 && slots_[slot].key != key) slot = (slot + 1) & mask;
  return slot;
}

void LowerSetBuilder::record(Key key, Member parent, Entry entry) {
  slots_[slot_of(key)] = {key, size()};
  parents_.push_back(parent);
  last_entries_.push_back(entry);
  if (2 * parents_.size() <= slots_.size()) return;
  std::vector<Slot> larger;
  reserve_large(larger, 2 * slots_.size());
  larger.resize(2 * slots_.size());
  --shift_;
  for (const Slot& slot : std::exchange(slots_, std::move(larger))) {
    if (slot.number >= 0) slots_[slot_of(slot.key)] = slot;
  }
}

Member LowerSetBuilder::insert(std::span<const Entry> entries, Member max_size) {
  Key key = 0;
  for (const Entry entry : entries) key += key_of(entry);
  const Member number = slots_[slot_of(key)].number;
  if (number >= 0) return number;
  scratch_.assign(entries.begin(), entries.end());
  return insert_absent(scratch_, key, max_size);
}

/// Here an entry may have been lowered to degree 0.
Member LowerSetBuilder::insert_absent(std::vector<Entry>& entries, Key key, Member max_size) {
  for (const Entry entry : entries) prefetch(key - axis_keys_[entry.axis]);
  Entry last;
  for (Entry& entry : entries) {
    if (entry.degree == 0) continue;
    last = entry;
    const Key below = key - axis_keys_[entry.axis];
    if (contains(below)) continue;
    --entry.degree;
    const Member added = insert_absent(entries, below, max_size);
    ++entry.degree;
    if (added < 0) return -1;
  }
  if (size() >= max_size) return -1;
  record(key, slots_[slot_of(key - key_of(last))].number, last);
  return size() - 1;
}

LowerSetBuilder::Snapshot LowerSetBuilder::snapshot() const {
  // Group the numbers by parent, and then walk the tree a generation at a time.
  std::vector<Member> starts(size() + 2, 0);
  for (Member k = 1; k < size(); ++k) ++starts[parents_[k] + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::pair<Entry, Member>> children(size() - 1);
  for (Member k = 1; k < size(); ++k) children[starts[parents_[k] + 1]++] = {last_entries_[k], k};

  std::vector<Member> numbers(size(), 0), parents(size(), 0);
  std::vector<Entry> entries(size());
  for (Member member = 0, next = 1; member < size(); ++member) {
    const auto first = children.begin() + starts[numbers[member]];
    const auto last = children.begin() + starts[numbers[member] + 1];
    std::sort(first, last, [](const auto& a, const auto& b) { return a.first < b.first; });
    for (auto child = first; child != last; ++child, ++next) {
      std::tie(entries[next], numbers[next]) = *child;
      parents[next] = member;
    }
  }
  return {IndexSet(static_cast<int>(axis_keys_.size()), std::move(parents), std::move(entries)),
          std::move(numbers)};
}

}  // namespace hypercheb
