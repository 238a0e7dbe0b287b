#include "expansion/part_products.hpp"

#include <algorithm>
#include <numeric>

#include "indices/builder.hpp"

namespace hypercheb {
namespace {

/// Calls visit(term) for each choice of a sum or a difference on the axes that a and b share.
template <class Visit>
void for_each_term(std::span<const Entry> a, std::span<const Entry> b, std::vector<Entry>& term,
                   const Visit& visit) {
  if (a.empty() && b.empty()) return visit(term);
  if (a.empty() || (!b.empty() && b[0].axis < a[0].axis)) std::swap(a, b);
  const bool shared = !b.empty() && b[0].axis == a[0].axis;
  const auto continue_with = [&](int degree) {
    if (degree > 0) term.push_back({a[0].axis, static_cast<std::uint16_t>(degree)});
    for_each_term(a.subspan(1), b.subspan(shared ? 1 : 0), term, visit);
    if (degree > 0) term.pop_back();
  };
  continue_with(a[0].degree + (shared ? b[0].degree : 0));
  if (shared) continue_with(std::abs(a[0].degree - b[0].degree));
}

}  // namespace

Parts find_parts(const IndexSet& indices, int first_axis, int dim) {
  Parts parts{dim};
  LowerSetBuilder numbering(dim);
  std::vector<Entry> all, own;
  for (Member k = 0; k < indices.size(); ++k) {
    indices.entries(k, all);
    own.clear();
    for (const auto [axis, degree] : all) {
      if (axis < first_axis || axis >= first_axis + dim) continue;
      own.push_back({static_cast<std::uint16_t>(axis - first_axis), degree});
    }
    const Member part = numbering.insert(own);
    parts.entries.resize(numbering.size());
    parts.members.resize(numbering.size());
    parts.entries[part] = own;
    parts.members[part].push_back(k);
    parts.part_of.push_back(part);
  }
  return parts;
}

PartProducts::PartProducts(const Parts& parts) {
  LowerSetBuilder numbering(parts.dim);
  std::vector<std::size_t> demand;
  std::vector<Entry> scratch;
  for (Index b = 0; b < parts.size(); ++b) {
    for (Index a = 0; a <= b; ++a) {
      const std::size_t pairs = parts.members[a].size() * parts.members[b].size();
      for_each_term(parts.entries[a], parts.entries[b], scratch, [&](std::span<const Entry> term) {
        terms_.push_back(numbering.insert(term));
        demand.resize(numbering.size());
        demand[terms_.back()] = std::max(demand[terms_.back()], pairs);
      });
      starts_.push_back(terms_.size());
    }
  }

  const LowerSetBuilder::Snapshot snapshot = numbering.snapshot();
  term_set_ = snapshot.indices;
  std::vector<Member> order(term_set_.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](Member i, Member j) { return demand[i] > demand[j]; });
  std::vector<int> rank_of(order.size());
  for (int rank = 0; rank < std::ssize(order); ++rank) rank_of[order[rank]] = rank;
  for (const Member number : snapshot.numbers) ranks_.push_back(rank_of[number]);
  for (int& term : terms_) term = rank_of[term];
  for (std::size_t pair = 0; pair + 1 < starts_.size(); ++pair) {
    std::sort(terms_.data() + starts_[pair], terms_.data() + starts_[pair + 1], std::greater());
  }
}

}  // namespace hypercheb
