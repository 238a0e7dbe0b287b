#include "approximation/adaptive/rounds.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "approximation/adaptive/adaptation.hpp"
#include "approximation/validation.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/report_progress.hpp"
#include "hypercheb/core/limits.hpp"

namespace hypercheb {
namespace {

constexpr double bytes_per_member = 250;

}  // namespace

template <Real T>
Index sample_budget(std::optional<Index> max_samples, Index check_points, int dim) {
  require_budget(max_samples, check_points);
  return std::min<Index>(max_samples.value_or(usual_budget<T>(dim, most_usual_samples)),
                         member_limit);
}

Member affordable_members(Index samples) {
  return static_cast<Member>(
      std::max(1.0, std::min(static_cast<double>(samples), memory_budget() / bytes_per_member)));
}

template <Real T>
void Rounds<T>::start(Member max_size) {
  for (std::uint16_t degree = 1; degree <= 2; ++degree) {
    for (int axis = 0; axis < interpolant_.indices().dim(); ++axis) {
      interpolant_.set().insert(std::array{Entry{static_cast<std::uint16_t>(axis), degree}},
                                max_size);
    }
  }
}

template <Real T>
Member Rounds<T>::members_wanted(double shortfall) const {
  const double share = std::clamp(0.3 * std::log10(shortfall), 0.12, 0.6);
  return std::max<Member>(is_costly_ ? least_costly_batch : 4, static_cast<Member>(size() * share));
}

template <Real T>
bool Rounds<T>::extend(const Shortfall<T>& shortfall, Index pause, Member max_size) {
  const Member wanted = members_wanted(shortfall.ratio);
  auto most =
      static_cast<Member>(std::min<Index>(max_size, std::max<Index>(pause, size() + wanted)));
  const T unit = std::max(shortfall.scale, std::numeric_limits<T>::min());
  Sizes sizes(size());
  for (Member k = 0; k < std::ssize(sizes); ++k) {
    sizes[k] = static_cast<float>(std::min<T>(interpolant_.sizes()[k] / unit, T(1e30)));
  }
  const Growth growth{wanted, most, static_cast<float>(epsilon<T>()),
                      interpolant_.grid().highest_degree()};
  if (!grow(interpolant_.set(), interpolant_.indices(), sizes, growth)) return false;

  const bool unexplained = shortfall.seen / unit > 30 * (interpolant_.newest_sizes() / unit).norm();
  const bool is_stuck = unexplained || interpolant_.set().size() == size();
  // The search for a missing index takes its samples one by one, so a costly function first gets
  // a round in which widening may find it.
  const bool was_stuck = std::exchange(was_stuck_, is_stuck);
  if (is_stuck && (!is_costly_ || (was_stuck && unexplained))) {
    const Index spare = max_size - interpolant_.set().size();
    const Index before = interpolant_.other_samples();
    const std::vector<Entry> index =
        missing_index<T>(interpolant_, shortfall.worst, shortfall.at_worst, spare / 2);
    most = std::min(most, static_cast<Member>(max_size - (interpolant_.other_samples() - before)));
    interpolant_.set().insert(index, most);
  }
  if (is_stuck)
    widen(interpolant_.set(), interpolant_.indices(), {wanted / 2, most, 0, growth.highest_degree});
  if (is_costly_) fill_round(sizes, {wanted, most, growth.noise, growth.highest_degree});
  return true;
}

/// Grows a small round further, as if each new member were a quarter of its parent.
template <Real T>
void Rounds<T>::fill_round(const Sizes& sizes, Growth growth) {
  LowerSetBuilder& set = interpolant_.set();
  const Index wanted = std::min<Index>(size() + least_costly_batch, growth.max_size);
  for (Member before = size(); before < set.size() && set.size() < wanted;) {
    before = set.size();
    const IndexSet grown = set.snapshot().indices;
    Sizes guessed(grown.size());
    for (Member k = 0; k < grown.size(); ++k) {
      const std::optional<Member> known = interpolant_.indices().find(grown.multi_index(k));
      guessed[k] = known ? sizes[*known] : guessed[grown.parents()[k]] / 4;
    }
    growth.wanted = static_cast<Member>(wanted - before);
    grow(set, grown, guessed, growth);
  }
}

template <Real T>
void Rounds<T>::record(const T& error, const Shortfall<T>& shortfall) {
  if (halved_at_ == 0 || error < halved_error_ / 2) {
    halved_at_ = size();
    halved_error_ = error;
  }
  const auto idle = (interpolant_.sizes().array() <= 100 * epsilon<T>() * shortfall.scale).count();
  forecast_.add(size(), shortfall.ratio, fraction(idle, size()));
}

template <Real T>
void Rounds<T>::restart_if_far_above(const T& error) {
  if (error > 10 * halved_error_) restart();
}

/// Noise: the function looks resolved, yet eight times the members have not halved the error, and
/// single surpluses are as large as it. In high dimension slow progress has small surpluses.
template <Real T>
bool Rounds<T>::has_stalled(const T& best_error, const T& resolved) const {
  if (size() < 8.0 * halved_at_ + 300) return false;
  return best_error <= resolved && 20 * largest(interpolant_.newest_sizes()) > best_error;
}

#define INSTANTIATE(T)      \
  template class Rounds<T>; \
  template Index sample_budget<T>(std::optional<Index>, Index, int);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
