#include "approximation/adaptive/growth.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <optional>

#include "base/report_progress.hpp"
#include "indices/lines.hpp"
#include "machine/parallel.hpp"

namespace hypercheb {
namespace {

/// The mean ratio of sizes one and two degrees further along the lines of an axis. Two, because a
/// symmetry can make every other surplus vanish. A ratio that no line shows yet is 0.
class Decay {
 public:
  Decay(const Lines& lines, int max_degree, const Sizes& sizes, double noise)
      : means_(max_degree + 1) {
    for (Index line = 0; line < lines.size(); ++line) {
      const std::span<const Member> members = lines[line];
      for (std::size_t k = 0; k + 1 < members.size(); ++k) {
        const double size = sizes[members[k]];
        if (size <= noise) continue;
        const double root = std::sqrt(size);
        for (std::size_t step = 1; step <= 2 && k + step < members.size(); ++step) {
          means_[k][step - 1].sum += std::min<double>(size, sizes[members[k + step]]) / root;
          means_[k][step - 1].weight += root;
        }
      }
    }
  }

  double ratio(Index degree, int step) const {
    const Mean& mean = means_[degree][step - 1];
    return mean.weight > 0 ? mean.sum / mean.weight : 0;
  }

  bool is_known(Index degree) const { return means_[degree][0].weight > 0; }

 private:
  struct Mean {
    double sum = 0, weight = 0;
  };
  std::vector<std::array<Mean, 2>> means_;
};

/// What one axis proposes: indices that are a member with degree 0 there, given another degree.
class AxisProposals {
 public:
  AxisProposals(const IndexSet& indices, int axis, const Sizes& sizes, const Growth& growth)
      : sizes_(sizes), highest_degree_(growth.highest_degree), on_a_line_(sizes.size(), false) {
    const Lines& lines = indices.lines(axis);
    const Decay decay(lines, indices.max_degree(axis), sizes, growth.noise);
    first_ratio_ = static_cast<float>(decay.ratio(0, 1));
    for (const Member member : lines.members) on_a_line_[member] = true;
    continue_lines(lines, decay);
  }

  /// Calls visit(promise, member, degree) for each whose promise is above `floor`. A member that is
  /// on no line proposes to start one.
  template <class Visit>
  void for_each(float floor, const Visit& visit) const {
    for (const auto& [promise, member, degree] : continuations_) {
      if (promise > floor) visit(promise, member, degree);
    }
    for (Member member = 0; member < std::ssize(sizes_); ++member) {
      const float promise = first_ratio_ * sizes_[member];
      if (promise > floor && !on_a_line_[member]) visit(promise, member, 1);
    }
  }

 private:
  struct Continuation {
    float promise;
    Member member;
    int degree;
  };

  /// It passes the highest degree only from there.
  int further(int degree, int steps) const {
    return std::max(degree + 1, std::min(degree + steps, highest_degree_));
  }

  /// Each line proposes to go on by the known decay. Where that is unknown, one line explores: the
  /// largest. At high degree both go on by a part of their length, so that the rounds stay few.
  void continue_lines(const Lines& lines, const Decay& decay) {
    Continuation explorer{0};
    continuations_.reserve(lines.size() + 1);
    for (Index line = 0; line < lines.size(); ++line) {
      const std::span<const Member> members = lines[line];
      const int last = static_cast<int>(members.size()) - 1;
      const float size = sizes_[members[last]], before = sizes_[members[last - 1]];
      const auto next = static_cast<float>(
          std::max(size * decay.ratio(last, 1), before * decay.ratio(last - 1, 2)));
      const auto beyond = static_cast<float>(size * decay.ratio(last, 2));
      continuations_.push_back(
          {std::max(next, beyond), members[0],
           further(last, std::max(beyond > next ? 2 : 1, last < 64 ? 0 : last / 16))});
      if (!decay.is_known(last) && std::max(size, before) > explorer.promise) {
        explorer = {std::max(size, before), members[0], last};
      }
    }
    explorer.degree = further(explorer.degree, std::max(2, explorer.degree / 8));
    continuations_.push_back(explorer);
  }

  const Sizes& sizes_;
  int highest_degree_;
  std::vector<bool> on_a_line_;
  float first_ratio_ = 0;
  std::vector<Continuation> continuations_;
};

/// Promises are ranked by the leading bits of their floats: sixteen grades to a factor of 2.
constexpr int grade_count = 1 << 12;
int grade_of(float promise) { return std::bit_cast<int>(promise) >> 19; }

/// An index ten octaves less promising than the best one waits for a later round.
constexpr int grades_in_a_round = 160;

/// All proposals above a grade are taken, and so many of that grade, as most tie in a symmetric f.
struct Cut {
  int best_grade;
  int grade;
  Index ties;

  float floor() const { return grade == 0 ? 0 : std::bit_cast<float>((grade << 19) - 1); }
};

Cut choose_cut(const std::vector<std::optional<AxisProposals>>& axes, float noise, Index wanted,
               bool threaded) {
  std::vector<Index> counts(grade_count, 0);
  parallel_runs(std::ssize(axes), threaded ? std::ssize(axes) / 8 + 1 : std::ssize(axes), threaded,
                [&](Index first, Index length) {
                  std::vector<int> own(grade_count, 0);
                  for (Index axis = first; axis < first + length; ++axis) {
                    axes[axis]->for_each(
                        noise, [&](float promise, Member, int) { ++own[grade_of(promise)]; });
                  }
#pragma omp critical(hypercheb_choose_cut)
                  std::transform(own.begin(), own.end(), counts.begin(), counts.begin(),
                                 std::plus());
                });
  int best = grade_count - 1;
  while (best > 0 && counts[best] == 0) --best;
  int grade = best;
  while (grade > std::max(0, best - grades_in_a_round) && counts[grade] < wanted) {
    wanted -= counts[grade--];
  }
  return {best, grade, wanted};
}

struct Choice {
  LowerSetBuilder::Key key;
  Member member;
  std::uint16_t degree;
  std::uint16_t grade;
};

std::vector<LowerSetBuilder::Key> member_keys(const LowerSetBuilder& set, const IndexSet& indices) {
  const auto parents = indices.parents();
  const auto entries = indices.last_entries();
  std::vector<LowerSetBuilder::Key> keys(parents.size(), 0);
  for (std::size_t k = 1; k < keys.size(); ++k) keys[k] = keys[parents[k]] + set.key_of(entries[k]);
  return keys;
}

/// False if one of the best grade is past the highest degree.
bool accept(LowerSetBuilder& set, const IndexSet& indices,
            const std::vector<std::vector<Choice>>& choices, Cut cut, const Growth& growth) {
  const Member max_size = growth.max_size;
  constexpr std::size_t look_ahead = 12;
  bool blocked = false;
  std::vector<Entry> entries;
  for (std::size_t axis = 0; axis < choices.size(); ++axis) {
    const std::vector<Choice>& list = choices[axis];
    for (std::size_t i = 0; i < list.size() && set.size() < max_size; ++i) {
      if (i + look_ahead < list.size()) set.prefetch(list[i + look_ahead].key);
      const auto& [key, member, degree, grade] = list[i];
      blocked = blocked || (degree > growth.highest_degree && grade == cut.best_grade);
      if (degree > growth.highest_degree || (grade == cut.grade && cut.ties-- <= 0) ||
          set.contains(key)) {
        continue;
      }
      const Entry entry{static_cast<std::uint16_t>(axis), degree};
      indices.entries(member, entries);
      entries.insert(std::lower_bound(entries.begin(), entries.end(), entry), entry);
      set.insert(entries, max_size);
    }
  }
  return !blocked;
}

}  // namespace

bool grow(LowerSetBuilder& set, const IndexSet& indices, const Sizes& sizes, const Growth& growth) {
  if (indices.dim() == 0) return true;
  const bool threaded = indices.size() > 10'000;
  std::vector<std::optional<AxisProposals>> axes(indices.dim());
  parallel_for(indices.dim(), threaded, [&](Index axis) {
    axes[axis].emplace(indices, static_cast<int>(axis), sizes, growth);
  });

  // An index is proposed by most of its neighbours below, of which it has one for each entry.
  const double repeats = std::max(1.0, 0.8 * fraction(indices.entry_count(), indices.size()));
  const Member wanted = std::clamp(growth.max_size - set.size(), 1, std::max(growth.wanted, 1));
  const Cut cut = choose_cut(axes, growth.noise, static_cast<Index>(wanted * repeats), threaded);

  const std::vector<LowerSetBuilder::Key> keys = member_keys(set, indices);
  std::vector<std::vector<Choice>> choices(indices.dim());
  parallel_for(indices.dim(), threaded, [&](Index axis) {
    std::vector<Choice> list;
    Index ties = 0;
    axes[axis]->for_each(
        std::max(growth.noise, cut.floor()), [&](float promise, Member member, int degree) {
          const Entry entry{static_cast<std::uint16_t>(axis), static_cast<std::uint16_t>(degree)};
          const auto grade = static_cast<std::uint16_t>(grade_of(promise));
          if (grade == cut.grade && ties++ >= cut.ties) return;
          list.push_back({keys[member] + set.key_of(entry), member, entry.degree, grade});
        });
    choices[axis] = std::move(list);
  });
  return accept(set, indices, choices, cut, growth);
}

void widen(LowerSetBuilder& set, const IndexSet& indices, const Growth& growth) {
  Sizes sizes(indices.size(), 1);
  for (Member k = 1; k < indices.size(); ++k) {
    sizes[k] = sizes[indices.parents()[k]] *
               static_cast<float>(std::pow(0.9, indices.last_entries()[k].degree));
  }
  grow(set, indices, sizes, {growth.wanted, growth.max_size, 0, growth.highest_degree});
}

}  // namespace hypercheb
