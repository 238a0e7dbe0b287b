#include "stochastic/smolyak/ladder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "polynomial/measure.hpp"

namespace hypercheb::stochastic {
namespace {

/// Not far beyond this, the outer Gauss-Hermite weights underflow.
constexpr int node_limit = 300;

/// The nodes of U_level that no lower rule has. Different Gauss rules share only the node 0.
int new_nodes(const std::vector<int>& counts, int level) {
  if (level == 0) return 1;
  return counts[level] == counts[level - 1] ? 0 : counts[level] / 2 * 2;
}

/// A set of levels up to L, or of sums of levels: bit l stands for l.
using LevelSet = std::uint64_t;

/// The rules that have the nodes that are new at `level`.
LevelSet levels_sharing(const std::vector<int>& counts, int level) {
  LevelSet set = 0;
  for (int l = 0; l < std::ssize(counts); ++l) {
    if (level == 0 ? counts[l] % 2 == 1 : counts[l] == counts[level]) set |= LevelSet{1} << l;
  }
  return set;
}

/// All a + b ≤ top.
LevelSet sums_of(LevelSet a, LevelSet b, int top) {
  LevelSet sums = 0;
  for (int l = 0; l <= top; ++l) sums |= (b >> l & 1) * (a << l);
  return sums & ((LevelSet{2} << top) - 1);
}

/// The least |l| in the formula of S_L.
int least_sum(const SmolyakDefinition& definition) {
  return std::max(definition.level - definition.dim + 1, 0);
}

LevelSeries times(const LevelSeries& a, const LevelSeries& b) {
  LevelSeries product = LevelSeries::Zero(a.size());
  for (Index j = 0; j < b.size(); ++j) {
    if (b[j] == 0) continue;
    for (Index k = j; k < a.size(); ++k) product[k] += a[k - j] * b[j];
  }
  return product;
}

/// a / b, where b starts with 1.
LevelSeries over(const LevelSeries& a, const LevelSeries& b) {
  LevelSeries quotient(a.size());
  for (Index k = 0; k < a.size(); ++k) {
    quotient[k] = a[k];
    for (Index j = 1; j <= k; ++j) quotient[k] -= b[j] * quotient[k - j];
  }
  return quotient;
}

/// Σ ∏_m term(l_m), over the multi-indices with least ≤ |l| ≤ L.
template <class Term>
double sum_of_products(const SmolyakDefinition& definition, int least, const Term& term) {
  LevelSeries axis(definition.level + 1);
  for (int level = 0; level <= definition.level; ++level) axis[level] = term(level);
  LevelSeries power = axis;
  for (int m = 1; m < definition.dim; ++m) power = times(power, axis);
  return power.tail(power.size() - least).sum();
}

GaussRule<double> probability_rule(Law law, int count) {
  using Of = Measure<double>;
  return (law == Law::normal ? Of::normal(0, 1) : Of::uniform(-1, 1)).gauss_rule(count);
}

Vector<double> lagrange_values(const Vector<double>& nodes, double y) {
  Vector<double> values = Vector<double>::Ones(nodes.size());
  for (Index i = 0; i < nodes.size(); ++i) {
    for (Index j = 0; j < nodes.size(); ++j) {
      if (j != i) values[i] *= (y - nodes[j]) / (nodes[i] - nodes[j]);
    }
  }
  return values;
}

}  // namespace

std::vector<int> node_counts(const SmolyakDefinition& definition) {
  require_dim(definition.dim);
  require_between("the level of a Smolyak rule", definition.level, 0, smolyak_level_limit);
  require_positive("the growth", definition.growth);
  std::vector<int> counts;
  for (int level = 0; level <= definition.level; ++level) {
    const double order = std::pow(definition.growth * level, definition.law == Law::normal ? 2 : 1);
    // A hair less, so that 30 × 0.1 is 3. A tiny growth's square may have underflowed.
    const double count = 1 + std::max(std::ceil(order * (1 - 1e-12)), level > 0 ? 1.0 : 0.0);
    if (count > node_limit) {
      throw LimitError(fmt::format(
          "level {} takes {:.6g} nodes on an axis, over the limit of {}; lower the level or growth",
          level, count, node_limit));
    }
    counts.push_back(static_cast<int>(count));
  }
  return counts;
}

SmolyakCounts count_points(const SmolyakDefinition& definition) {
  const std::vector<int> counts = node_counts(definition);
  // Points by the values that |l| takes over the tensor grids that have them, an axis at a time.
  std::map<LevelSet, double> points{{1, 1}};
  for (int axis = 0; axis < definition.dim; ++axis) {
    std::map<LevelSet, double> longer;
    for (int level = 0; level <= definition.level; ++level) {
      const LevelSet sharing = levels_sharing(counts, level);
      for (const auto& [sums, count] : points) {
        const LevelSet reached = sums_of(sums, sharing, definition.level);
        if (reached != 0) longer[reached] += count * new_nodes(counts, level);
      }
    }
    points = std::move(longer);
  }
  SmolyakCounts result;
  const int least = least_sum(definition);
  for (const auto& [sums, count] : points) result.distinct += sums >> least != 0 ? count : 0;
  result.with_repeats = sum_of_products(definition, least, [&](int l) { return counts[l]; });
  result.full_tensor = std::pow(counts.back(), definition.dim);
  return result;
}

double ladder_size(const SmolyakDefinition& definition) {
  const std::vector<int> counts = node_counts(definition);
  return sum_of_products(definition, 0, [&](int level) { return new_nodes(counts, level); });
}

double ladder_bytes(const SmolyakDefinition& definition) {
  return 20 * sum_of_products(definition, 0, [](int) { return 1; });
}

void require_points(const SmolyakDefinition& definition, double bytes, std::string_view remedy) {
  const double size = ladder_size(definition);
  const std::string job = fmt::format("level {} in {} random variables, with {:.12g} points,",
                                      definition.level, definition.dim, size);
  require_memory(bytes, job, remedy);
  if (size > member_limit) {
    throw LimitError(fmt::format("{} is over the limit of {}; {}", job, member_limit, remedy));
  }
}

SmolyakLadder::SmolyakLadder(const SmolyakDefinition& definition)
    : definition_(definition),
      counts_(node_counts(definition)),
      levels_(IndexSet::total(definition.dim, definition.level)),
      starts_(levels_.size() + 1, 0) {
  std::vector<Vector<double>> weights;
  for (const int count : counts_) {
    rules_.push_back(probability_rule(definition.law, count));
    weights.push_back(rules_.back().weights);
  }
  cubature_ = factors(weights);
  origin_weights_ = LevelSeries::Ones(definition.level + 1);
  for (int m = 0; m < definition.dim; ++m) origin_weights_ = times(origin_weights_, cubature_.zero);

  starts_[1] = 1;
  for (Member k = 1; k < levels_.size(); ++k) {
    const Member parent = levels_.parents()[k];
    const Index of_parent = starts_[parent + 1] - starts_[parent];
    starts_[k + 1] = starts_[k] + of_parent * new_nodes(counts_, levels_.last_entries()[k].degree);
  }
}

void SmolyakLadder::find(Index number, std::vector<LadderNode>& point) const {
  const auto start = std::upper_bound(starts_.begin(), starts_.end(), number) - 1;
  Index digits = number - *start;
  point.clear();
  const std::span<const Member> parents = levels_.parents();
  for (auto k = static_cast<Member>(start - starts_.begin()); k != 0; k = parents[k]) {
    const auto [axis, level] = levels_.last_entries()[k];
    const int radix = new_nodes(counts_, level);
    const Index digit = digits % radix;
    // The upper half skips the middle node of an odd rule.
    point.push_back({axis, level, digit < radix / 2 ? digit : digit + counts_[level] % 2});
    digits /= radix;
  }
}

Index SmolyakLadder::number(std::span<const LadderNode> point) const {
  std::vector<int> levels(definition_.dim, 0);
  Index digits = 0;
  for (const auto& [axis, level, node] : point) {
    const int count = counts_[level], odd = count % 2;
    if (odd == 1 && node == count / 2) continue;
    levels[axis] = static_cast<int>(std::ranges::find(counts_, count) - counts_.begin());
    digits = digits * (count - odd) + (node < count / 2 ? node : node - odd);
  }
  return starts_[levels_.find(levels).value()] + digits;
}

bool SmolyakLadder::in_top_rule(std::span<const LadderNode> point) const {
  if (least_sum(definition_) == 0) return true;
  LevelSet sums = 1;
  for (int m = 0; m < definition_.dim; ++m) {
    const int level = m < std::ssize(point) ? point[m].level : 0;
    sums = sums_of(sums, levels_sharing(counts_, level), definition_.level);
  }
  return sums >> least_sum(definition_) != 0;
}

LevelSeries SmolyakLadder::weights(std::span<const LadderNode> point) const {
  LevelSeries series = origin_weights_;
  for (const LadderNode& at : point) series = times(series, cubature_.ratios[at.level][at.node]);
  return series;
}

SmolyakLadder::Factors SmolyakLadder::lagrange_factors(double y) const {
  std::vector<Vector<double>> values(rules_.size());
  for (std::size_t l = 0; l < rules_.size(); ++l) values[l] = lagrange_values(rules_[l].nodes, y);
  return factors(values);
}

LevelSeries SmolyakLadder::origin_series(std::span<const Factors> axes) {
  LevelSeries series = LevelSeries::Ones(axes.front().zero.size());
  for (const Factors& axis : axes) series = times(series, axis.zero);
  return series;
}

LevelSeries SmolyakLadder::point_series(LevelSeries origin, std::span<const Factors> axes,
                                        std::span<const LadderNode> point) {
  for (const LadderNode& at : point) {
    origin = times(origin, axes[at.axis].ratios[at.level][at.node]);
  }
  return origin;
}

SmolyakLadder::Factors SmolyakLadder::factors(const std::vector<Vector<double>>& weights) const {
  const int length = definition_.level + 1;
  LevelSeries middle(length);
  for (int l = 0; l < length; ++l) middle[l] = counts_[l] % 2 == 1 ? weights[l][counts_[l] / 2] : 0;
  Factors result{LevelSeries(length), std::vector<std::vector<LevelSeries>>(length)};
  for (int l = 0; l < length; ++l) result.zero[l] = middle[l] - (l > 0 ? middle[l - 1] : 0);
  for (int level = 1; level < length; ++level) {
    for (int node = 0; node < counts_[level]; ++node) {
      LevelSeries u(length);
      for (int l = 0; l < length; ++l) u[l] = counts_[l] == counts_[level] ? weights[l][node] : 0;
      result.ratios[level].push_back(over(u, middle));
    }
  }
  return result;
}

}  // namespace hypercheb::stochastic
