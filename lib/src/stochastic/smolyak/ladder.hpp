// The points of S_0, …, S_L together, each made on demand from its number.
//
// Write u(z) = Σ_l w_l z^l, where w_l is the weight of a node in U_l, or 0 if U_l lacks the node.
// S_k sums the products of the differences U_l − U_(l−1) over |l| ≤ k, so a point's merged weight
// in S_k is the coefficient of z^k in ∏_m (1 − z) u_m(z) / (1 − z). No points are ever compared.
// With values of Lagrange polynomials as the w_l, the same product interpolates.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "hypercheb/indices/index_set.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "hypercheb/stochastic/smolyak.hpp"

namespace hypercheb::stochastic {

/// The nodes on one axis, for each level up to that of the definition.
std::vector<int> node_counts(const SmolyakDefinition& definition);

inline constexpr int smolyak_level_limit = 40;

/// A power series, cut after z^L.
using LevelSeries = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, smolyak_level_limit + 1, 1>;

/// A non-zero coordinate of a point: a node of the rule U_level, which is the first to have it.
struct LadderNode {
  int axis;
  int level;
  Index node;
};

/// The size of the ladder, which is that of S_L when M > L.
double ladder_size(const SmolyakDefinition& definition);

/// What a ladder holds, in bytes: its multi-indices l, and nothing for each point.
double ladder_bytes(const SmolyakDefinition& definition);

/// Throws a LimitError if a job of `bytes` on this many points is too large.
void require_points(const SmolyakDefinition& definition, double bytes, std::string_view remedy);

class SmolyakLadder {
 public:
  /// The series of one axis.
  struct Factors {
    LevelSeries zero;                              ///< (1 − z) u(z) of the node 0.
    std::vector<std::vector<LevelSeries>> ratios;  ///< [level][node]: u(z) over that of node 0.
  };

  explicit SmolyakLadder(const SmolyakDefinition& definition);

  const SmolyakDefinition& definition() const { return definition_; }
  const IndexSet& levels() const { return levels_; }  ///< All l with |l| ≤ L.
  const GaussRule<double>& rule(int level) const { return rules_[level]; }
  Index size() const { return starts_.back(); }

  /// Overwrites `point` with its non-zero coordinates. Point 0 is the origin.
  void find(Index number, std::vector<LadderNode>& point) const;
  /// The number of a point, by ascending axis. Its nodes may be of any rule, and may be 0.
  Index number(std::span<const LadderNode> point) const;
  double coordinate(const LadderNode& node) const { return rules_[node.level].nodes[node.node]; }

  /// Whether a tensor grid in the formula of S_L has the point.
  bool in_top_rule(std::span<const LadderNode> point) const;

  /// The point's weights in S_0, …, S_L.
  LevelSeries weights(std::span<const LadderNode> point) const;

  /// The factors that evaluate the interpolant at the coordinate y.
  Factors lagrange_factors(double y) const;

  /// ∏_m zero_m(z) / (1 − z), which is the origin's series, and from it that of any point.
  static LevelSeries origin_series(std::span<const Factors> axes);
  static LevelSeries point_series(LevelSeries origin, std::span<const Factors> axes,
                                  std::span<const LadderNode> point);

 private:
  Factors factors(const std::vector<Vector<double>>& weights) const;

  SmolyakDefinition definition_;
  std::vector<int> counts_;  ///< The size of each U_l.
  std::vector<GaussRule<double>> rules_;
  IndexSet levels_;
  std::vector<Index> starts_;  ///< The first of the points that each multi-index brings.
  Factors cubature_;
  LevelSeries origin_weights_;
};

}  // namespace hypercheb::stochastic
