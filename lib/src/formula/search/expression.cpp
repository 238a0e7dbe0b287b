#include "formula/search/expression.hpp"

#include <algorithm>
#include <limits>
#include <queue>

#include "base/instantiate.hpp"

namespace hypercheb::formula {
namespace {

using Op = Operation;

/// `root` and the nodes that it needs, ascending.
template <class Source>
std::vector<NodeId> needed_nodes(const Source& source, NodeId root) {
  std::vector<NodeId> needed;
  std::priority_queue<NodeId> pending;
  for (pending.push(root); !pending.empty();) {
    const NodeId id = pending.top();
    pending.pop();
    if (!needed.empty() && needed.back() == id) continue;
    needed.push_back(id);
    if (operand_count(source[id].operation) == 0) continue;
    pending.push(source[id].left);
    pending.push(source[id].right);
  }
  std::reverse(needed.begin(), needed.end());
  return needed;
}

/// The derivatives of an operation by its two operands. Differences serve for all but arithmetic,
/// since they only give a search its direction.
Operands partial_derivatives(Op operation, double a, double b) {
  if (operation == Op::add) return {1, 1};
  if (operation == Op::subtract) return {1, -1};
  if (operation == Op::multiply) return {b, a};
  if (operation == Op::gate) return {0, a};
  if (operation == Op::divide) return {1 / b, -a / b / b};
  const auto slope = [](double x, const auto& f) {
    const double step = x == 0 ? 1e-9 : 1e-6 * x, result = (f(x + step) - f(x - step)) / (2 * step);
    return isfinite(result) ? result : 0;
  };
  const double by_left = slope(a, [&](double x) { return operate(operation, x, b); });
  if (operand_count(operation) == 1 || is_bessel(operation)) return {by_left, 0};
  return {by_left, slope(b, [&](double x) { return operate(operation, a, x); })};
}

}  // namespace

template <Real T>
Expression::Expression(const Graph<T>& graph, NodeId root) {
  copy(graph, root);
}

Expression Expression::part(NodeId id) const {
  Expression result;
  result.copy(*this, id);
  return result;
}

template <class Source>
void Expression::copy(const Source& source, NodeId root) {
  const std::vector<NodeId> needed = needed_nodes(source, root);
  std::vector<NodeId> copies;
  const auto copy_of = [&](NodeId id) {
    return copies[std::lower_bound(needed.begin(), needed.end(), id) - needed.begin()];
  };
  for (const NodeId id : needed) {
    const auto [operation, left, right] = source[id];
    if (operation == Op::constant) {
      root_ = add_constant(static_cast<double>(source.value(id)));
    } else if (operation == Op::variable) {
      root_ = add({operation, static_cast<int>(axes_.size()), 0});
      axes_.push_back(left);
    } else if (is_comparison(operation) && !source.is_constant(left) &&
               !source.is_constant(right)) {
      root_ = add({operation, add_difference(copy_of(left), copy_of(right)), add_constant(0)});
    } else {
      root_ = add({operation, copy_of(left), copy_of(right)});
    }
    copies.push_back(root_);
  }
}

NodeId Expression::add(const Node& node) {
  nodes_.push_back(node);
  return size() - 1;
}

NodeId Expression::add_constant(double value) {
  constants_.push_back(value);
  return add({Op::constant, static_cast<int>(constants_.size()) - 1, 0});
}

NodeId Expression::add_difference(NodeId left, NodeId right) {
  return add({Op::subtract, left, right});
}

Vector<double> Expression::values(const Point& x) const {
  Vector<double> result(size());
  for (NodeId id = 0; id < size(); ++id) {
    const auto [operation, left, right] = nodes_[id];
    switch (operation) {
      case Op::constant: result[id] = constants_[left]; break;
      case Op::variable: result[id] = x[left]; break;
      case Op::add: result[id] = result[left] + result[right]; break;
      case Op::multiply: result[id] = result[left] * result[right]; break;
      default: result[id] = operate(operation, result[left], result[right]);
    }
  }
  return result;
}

Point Expression::gradient(const Point& x) const {
  const Vector<double> at = values(x);
  Vector<double> adjoints = Vector<double>::Unit(size(), root_);
  Point result = Point::Zero(x.size());
  for (NodeId id = root_; id >= 0; --id) {
    const auto [operation, left, right] = nodes_[id];
    if (operation == Op::variable) result[left] = adjoints[id];
    if (operand_count(operation) == 0 || adjoints[id] == 0) continue;
    const Operands slopes = partial_derivatives(operation, at[left], at[right]);
    adjoints[left] += adjoints[id] * slopes.left;
    adjoints[right] += adjoints[id] * slopes.right;
  }
  return result;
}

IntervalOperation Expression::operation_on(NodeId id,
                                           const std::vector<Interval>& enclosures) const {
  const auto [operation, left, right] = nodes_[id];
  return {operation, enclosures[left], enclosures[right], left == right};
}

namespace {

/// Whether an operation gives a small whole number without rounding, as in a count.
bool is_exact(const Node& node, const std::vector<Interval>& operands, const Interval& result) {
  const auto is_whole = [](const Interval& x) {
    return x.lower == x.upper && x.lower == std::floor(x.lower) && std::abs(x.lower) < 1e7;
  };
  const Operation op = node.operation;
  if (is_comparison(op) || (op >= Operation::sign && op <= Operation::round))
    return is_whole(result);
  return op >= Operation::add && op <= Operation::multiply && is_whole(result) &&
         is_whole(operands[node.left]) && is_whole(operands[node.right]);
}

}  // namespace

std::vector<Interval> Expression::enclosures(const Cell& cell, double rounding) const {
  std::vector<Interval> result(size());
  for (NodeId id = 0; id < size(); ++id) {
    const Node& node = nodes_[id];
    if (operand_count(node.operation) == 0) {
      result[id] = is_constant(id) ? Interval{value(id), value(id)} : cell[node.left];
      continue;
    }
    const IntervalOperation step = operation_on(id, result);
    const auto [lower, upper] = step.range();
    if (rounding > 0 && is_exact(node, result, {lower, upper})) {
      result[id] = {lower, upper};
      continue;
    }
    const double scale = rounding > 0 ? step.rounding_scale({lower, upper}) : 0;
    const double more = isfinite(scale) ? rounding * scale : 0;
    result[id] = {lower * (lower > 0 ? 1 - rounding : 1 + rounding) - more,
                  upper * (upper > 0 ? 1 + rounding : 1 - rounding) + more};
  }
  return result;
}

double Expression::rounding_error(const Point& x, double epsilon) const {
  Cell cell;
  for (const double coordinate : x) cell.push_back({coordinate, coordinate});
  // The bound is linear in a small epsilon, so one that double cannot show is scaled from its own.
  const double shown = std::max(epsilon, std::numeric_limits<double>::epsilon());
  return enclosures(cell, shown)[root_].width() / 2 * (epsilon / shown);
}

#define INSTANTIATE(T) template Expression::Expression(const Graph<T>&, NodeId);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::formula
