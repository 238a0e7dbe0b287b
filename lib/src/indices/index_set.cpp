#include "hypercheb/indices/index_set.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>
#include <numeric>
#include <utility>

#include "base/buffer.hpp"
#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/core/limits.hpp"
#include "indices/budget.hpp"
#include "indices/counting.hpp"
#include "indices/lines.hpp"

namespace hypercheb {

struct IndexSet::Tree {
  Tree(int dim, std::vector<Member> parent_list, std::vector<Entry> entry_list)
      : parents(std::move(parent_list)),
        entries(std::move(entry_list)),
        first_children(parents.size() + 1, 0),
        max_degrees(dim, 0) {
    first_children[0] = 1;
    for (std::size_t k = 1; k < parents.size(); ++k) {
      ++first_children[parents[k] + 1];
      int& top = max_degrees[entries[k].axis];
      top = std::max<int>(top, entries[k].degree);
    }
    std::partial_sum(first_children.begin(), first_children.end(), first_children.begin());
    // Each generation is contiguous, and adds one entry to itself and to all after it.
    for (Member start = 1; start < std::ssize(parents); start = first_children[start]) {
      entry_count += std::ssize(parents) - start;
    }
  }

  std::vector<Member> parents;
  std::vector<Entry> entries;
  std::vector<Member> first_children;
  std::vector<int> max_degrees;
  std::int64_t entry_count = 0;
  mutable std::once_flag lines_built;
  mutable std::vector<Lines> lines;
};

namespace {

/// The tree, and the budgets that are held while it is built.
constexpr double bytes_per_member = 20;

Member checked_size(const SetDefinition& definition) {
  // Far enough past the memory budget to show that a little more would not do.
  const auto most = static_cast<std::uint64_t>(
      std::min<double>(2 * memory_budget() / bytes_per_member, member_limit));
  const std::uint64_t count = count_members_up_to(definition, most);
  const std::string job = fmt::format("{}, with {}{} members,", describe(definition),
                                      count > most ? "at least " : "", count);
  const bool has_cube = definition.shape == Shape::cross || definition.shape == Shape::tensor;
  const char* remedy = has_cube ? "use the shape total or hyperbolic, or lower the level"
                                : "lower the level, or give the lesser axes larger weights";
  require_memory(bytes_per_member * static_cast<double>(count), job, remedy);
  if (count > member_limit) {
    throw LimitError(fmt::format("{} is over the limit of {}; {}", job, member_limit, remedy));
  }
  return static_cast<Member>(count);
}

/// Grows a tree a generation at a time. top(k, axis) is the largest degree that member k can gain
/// there, or −1 if it can gain nothing from that axis on; born(k, entry) hears of each child.
template <class Top, class Born>
std::pair<std::vector<Member>, std::vector<Entry>> grow(int dim, Member size, Top top, Born born) {
  std::vector<Member> parents{0};
  std::vector<Entry> entries{{}};
  reserve_large(parents, size);
  reserve_large(entries, size);
  for (Member k = 0; k < std::ssize(parents); ++k) {
    for (int axis = k == 0 ? 0 : entries[k].axis + 1; axis < dim; ++axis) {
      const int last = top(k, axis);
      if (last < 0) break;
      for (int degree = 1; degree <= last; ++degree) {
        parents.push_back(k);
        entries.push_back({static_cast<std::uint16_t>(axis), static_cast<std::uint16_t>(degree)});
        born(k, entries.back());
      }
    }
  }
  return {std::move(parents), std::move(entries)};
}

void check_order(int dim, const std::vector<Member>& parents, const std::vector<Entry>& entries) {
  bool ordered = dim >= 0 && dim <= max_dim && !parents.empty() &&
                 parents.size() == entries.size() && parents[0] == 0 && entries[0] == Entry{};
  for (Member k = 1; ordered && k < std::ssize(parents); ++k) {
    const Member parent = parents[k];
    ordered = parent >= 0 && parent < k && entries[k].axis < dim && entries[k].degree > 0 &&
              (parent == 0 || entries[parent].axis < entries[k].axis) &&
              std::pair(parents[k - 1], entries[k - 1]) < std::pair(parent, entries[k]);
  }
  if (!ordered) throw InputError("the parents and entries are not the tree of an index set");
}

}  // namespace

IndexSet::IndexSet(std::shared_ptr<const Tree> tree) : tree_(std::move(tree)) {}

IndexSet::IndexSet(const SetDefinition& definition) {
  const Member size = checked_size(definition);
  const Budget budget(definition);
  std::vector<double> left{budget.whole()};
  reserve_large(left, size);
  auto [parents, entries] = grow(
      definition.dim, size,
      [&](Member k, int axis) {
        return budget.affords_any_from(left[k], axis) ? budget.affordable_degree(left[k], axis)
                                                      : -1;
      },
      [&](Member k, Entry entry) {
        left.push_back(budget.left_after(left[k], entry.axis, entry.degree));
      });
  left = std::vector<double>();
  tree_ = std::make_shared<Tree>(definition.dim, std::move(parents), std::move(entries));
}

IndexSet IndexSet::tensor(std::span<const int> degrees) {
  require_dim(std::ssize(degrees));
  double size = 1;
  for (const int degree : degrees) {
    require_between("a degree", degree, 0, degree_limit);
    size *= degree + 1;
  }
  const std::string job = fmt::format("a tensor set of {:.3g} members", size);
  require_memory(bytes_per_member * size, job, "lower the degrees");
  if (size > member_limit) throw LimitError(job + " is too large; lower the degrees");
  const auto dim = static_cast<int>(degrees.size());
  auto [parents, entries] = grow(
      dim, static_cast<Member>(size), [&](Member, int axis) { return degrees[axis]; },
      [](Member, Entry) {});
  return IndexSet(std::make_shared<Tree>(dim, std::move(parents), std::move(entries)));
}

IndexSet::IndexSet(int dim, std::vector<Member> parents, std::vector<Entry> last_entries) {
  check_order(dim, parents, last_entries);
  tree_ = std::make_shared<Tree>(dim, std::move(parents), std::move(last_entries));
  if (dim > 0) lines(0);  // Finding the lines proves that the set is lower.
}

int IndexSet::dim() const { return static_cast<int>(tree_->max_degrees.size()); }
Member IndexSet::size() const { return static_cast<Member>(tree_->parents.size()); }
std::int64_t IndexSet::entry_count() const { return tree_->entry_count; }
std::span<const Member> IndexSet::parents() const { return tree_->parents; }
std::span<const Entry> IndexSet::last_entries() const { return tree_->entries; }
std::span<const Member> IndexSet::first_children() const { return tree_->first_children; }

int IndexSet::max_degree(int axis) const {
  require_axis(axis, dim());
  return tree_->max_degrees[axis];
}

int IndexSet::max_degree() const {
  return dim() == 0 ? 0 : *std::max_element(tree_->max_degrees.begin(), tree_->max_degrees.end());
}

bool IndexSet::is_tensor() const {
  double full_size = 1;
  for (const int degree : tree_->max_degrees) full_size *= degree + 1;
  return full_size == size();
}

std::vector<int> IndexSet::multi_index(Member member) const {
  require_between("a member", member, 0, size() - 1);
  std::vector<int> index(dim(), 0);
  for (Member k = member; k != 0; k = tree_->parents[k]) {
    index[tree_->entries[k].axis] = tree_->entries[k].degree;
  }
  return index;
}

void IndexSet::entries(Member member, std::vector<Entry>& entries) const {
  require_between("a member", member, 0, size() - 1);
  entries.clear();
  for (Member k = member; k != 0; k = tree_->parents[k]) entries.push_back(tree_->entries[k]);
  std::reverse(entries.begin(), entries.end());
}

std::optional<Member> IndexSet::find(std::span<const int> multi_index) const {
  if (std::ssize(multi_index) != dim()) return {};
  const Entry* all = tree_->entries.data();
  Member k = 0;
  for (int axis = 0; axis < dim(); ++axis) {
    const int degree = multi_index[axis];
    if (degree < 0 || degree > max_degree(axis)) return {};
    if (degree == 0) continue;
    const Entry entry{static_cast<std::uint16_t>(axis), static_cast<std::uint16_t>(degree)};
    const Entry* end = all + tree_->first_children[k + 1];
    const Entry* child = std::lower_bound(all + tree_->first_children[k], end, entry);
    if (child == end || *child != entry) return {};
    k = static_cast<Member>(child - all);
  }
  return k;
}

const Lines& IndexSet::lines(int axis) const {
  require_axis(axis, dim());
  std::call_once(tree_->lines_built, [this] {
    require_memory(16 * static_cast<double>(entry_count()),
                   fmt::format("sweeping a set of {} members", size()), "lower the level");
    tree_->lines = find_lines(*this);
  });
  return tree_->lines[axis];
}

std::vector<Member> IndexSet::face_members(int axis) const {
  require_axis(axis, dim());
  std::vector<bool> on_face(size(), true);
  std::vector<Member> members{0};
  for (Member k = 1; k < size(); ++k) {
    on_face[k] = on_face[tree_->parents[k]] && tree_->entries[k].axis != axis;
    if (on_face[k]) members.push_back(k);
  }
  return members;
}

IndexSet IndexSet::face(int axis) const {
  std::vector<Member> place(size(), 0);
  std::vector<Member> face_parents;
  std::vector<Entry> face_entries;
  for (const Member k : face_members(axis)) {
    place[k] = static_cast<Member>(face_parents.size());
    face_parents.push_back(place[tree_->parents[k]]);
    face_entries.push_back(tree_->entries[k]);
    if (face_entries.back().axis > axis) --face_entries.back().axis;
  }
  return IndexSet(
      std::make_shared<Tree>(dim() - 1, std::move(face_parents), std::move(face_entries)));
}

bool IndexSet::operator==(const IndexSet& other) const {
  return tree_ == other.tree_ || (dim() == other.dim() && tree_->parents == other.tree_->parents &&
                                  tree_->entries == other.tree_->entries);
}

}  // namespace hypercheb
