#include "formula/search/edges.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace hypercheb::formula {
namespace {

using Op = Operation;

/// Where the two operands of a comparison, min or max are equal.
Edge meeting(Expression& f, NodeId left, NodeId right) {
  if (f.is_constant(right)) return {left, f.value(right)};
  if (f.is_constant(left)) return {right, f.value(left)};
  return {f.add_difference(left, right), 0};
}

/// Of the steps at offset + k, the first and the last are the likeliest to be missed.
std::vector<Edge> steps(NodeId operand, const Interval& range, double offset) {
  return {{operand, std::ceil(range.lower - offset) + offset},
          {operand, std::floor(range.upper - offset) + offset}};
}

/// The first and the last of 0, −1, −2, … that are in the range or next to it.
std::vector<Edge> poles_of_gamma(NodeId operand, const Interval& range) {
  return {{operand, std::min(0.0, std::round(range.lower))},
          {operand, std::min(0.0, std::round(range.upper))}};
}

std::vector<Edge> edges_of(Expression& f, NodeId id, const std::vector<Interval>& enclosures) {
  const auto [operation, a, b] = f[id];
  if (is_comparison(operation)) return {meeting(f, a, b)};
  switch (operation) {
    case Op::min:
    case Op::max: return {meeting(f, a, b)};
    case Op::floor:
    case Op::ceil: return steps(a, enclosures[a], 0);
    case Op::round: return steps(a, enclosures[a], 0.5);
    case Op::gamma:
    case Op::log_gamma: return poles_of_gamma(a, enclosures[a]);
    case Op::bessel_j:
    case Op::bessel_i: return {{a, 0, f.value(b) == std::floor(f.value(b)) ? 1.0 : 0.0}};
    case Op::bessel_y:
    case Op::bessel_k:
    case Op::abs:
    case Op::sign:
    case Op::sqrt:
    case Op::cbrt:
    case Op::log:
    case Op::log2:
    case Op::log10: return {{a, 0}};
    case Op::power: return {{a, 0}, {b, 0, 1}};
    case Op::divide: return {{b, 0}};
    case Op::atan2: return {{a, 0}, {b, 0}};
    case Op::log1p: return {{a, -1}};
    case Op::asin:
    case Op::acos:
    case Op::acosh:
    case Op::atanh: return {{a, -1}, {a, 1}};
    // An exponential makes a step in 1/(1 + exp(a)).
    case Op::exp:
    case Op::expm1:
    case Op::sinh:
    case Op::cosh:
    case Op::tanh:
    case Op::asinh:
    case Op::atan:
    case Op::sinc:
    case Op::erf:
    case Op::erfc: return {{a, 0, 1}};
    default: return {};
  }
}

}  // namespace

std::vector<Edge> list_edges(Expression& f, const Cell& cell) {
  const std::vector<Interval> enclosures = f.enclosures(cell);
  std::vector<Edge> edges;
  std::set<std::pair<NodeId, double>> listed;
  for (NodeId id = 0; id <= f.root(); ++id) {
    for (const Edge& edge : edges_of(f, id, enclosures)) {
      if (f.is_constant(edge.node) || !std::isfinite(edge.level)) continue;
      if (listed.emplace(edge.node, edge.level).second) edges.push_back(edge);
    }
  }
  return edges;
}

}  // namespace hypercheb::formula
