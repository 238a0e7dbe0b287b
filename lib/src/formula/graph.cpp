#include "formula/graph.hpp"

#include <set>

#include "base/instantiate.hpp"
#include "formula/arithmetic.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::formula {
namespace {

using Op = Operation;

/// Repeated squaring loses about one rounding for each unit of the exponent.
constexpr int largest_multiplied_power = 16;

/// An operation and two nodes make a key of 64 bits.
constexpr int node_bits = 28;

Operation opposite(Operation comparison) {
  switch (comparison) {
    case Operation::less: return Operation::greater_equal;
    case Operation::less_equal: return Operation::greater;
    case Operation::greater: return Operation::less_equal;
    case Operation::greater_equal: return Operation::less;
    case Operation::equal: return Operation::not_equal;
    default: return Operation::equal;
  }
}

}  // namespace

template <Real T>
NodeId Graph<T>::intern(const Node& node) {
  if (size() >= 1 << node_bits) throw LimitError("the formula has too many operations");
  auto key = static_cast<std::uint64_t>(node.operation);
  for (const int part : {node.left, node.right}) key = key << node_bits | part;
  const auto [entry, is_new] = known_nodes_.try_emplace(key, size());
  if (is_new) nodes_.push_back(node);
  return entry->second;
}

template <Real T>
NodeId Graph<T>::constant(const T& value) {
  using std::signbit;
  // A NaN has no place in an order, and −0 must stay apart from 0.
  const auto key = isnan(value) ? std::pair(2, T(0)) : std::pair(signbit(value) ? 1 : 0, value);
  const auto [entry, is_new] = known_values_.try_emplace(key, size());
  if (is_new) {
    nodes_.push_back({Operation::constant, static_cast<int>(values_.size()), 0});
    values_.push_back(value);
  }
  return entry->second;
}

template <Real T>
NodeId Graph<T>::variable(int axis) {
  return fixed_.contains(axis) ? fixed_[axis] : intern({Operation::variable, axis, 0});
}

template <Real T>
NodeId Graph<T>::apply(Operation operation, NodeId operand) {
  if (!is_constant(operand)) return intern({operation, operand, operand});
  T result = 0;
  with_unary<T>(operation, [&](auto f) { result = f(value(operand)); });
  return constant(result);
}

template <Real T>
NodeId Graph<T>::apply(Operation operation, NodeId left, NodeId right) {
  if (is_constant(left) && is_constant(right)) {
    T result = 0;
    with_binary<T>(operation, [&](auto f) { result = f(value(left), value(right)); });
    return constant(result);
  }
  if (operation == Operation::power) return power(left, right);
  if (operation == Operation::add || operation == Operation::multiply) {
    const int identity = operation == Operation::add ? 0 : 1;
    if (equals(left, identity)) return right;
    if (equals(right, identity)) return left;
    if (right < left) std::swap(left, right);
  }
  return intern({operation, left, right});
}

template <Real T>
bool Graph<T>::is_indicator(NodeId id) const {
  // Latest first, so that a shared factor is met once.
  for (std::set<NodeId, std::greater<>> pending{id}; !pending.empty();) {
    const Node& node = nodes_[pending.extract(pending.begin()).value()];
    if (is_comparison(node.operation)) continue;
    if (node.operation != Operation::multiply) return false;
    pending.insert({node.left, node.right});
  }
  return true;
}

/// As a sum of two gates, which splits and is searched like any sum of products. The second has a
/// comparison of its own: 1 − c would have a rounding bound, and let the other branch through it.
template <Real T>
NodeId Graph<T>::choose(NodeId condition, NodeId then, NodeId otherwise) {
  const NodeId zero = constant(0);
  const NodeId holds =
      is_indicator(condition) ? condition : apply(Operation::not_equal, condition, zero);
  const NodeId first = apply(Operation::gate, holds, then);
  if (equals(otherwise, 0)) return first;
  const auto [operation, left, right] = nodes_[holds];
  const NodeId fails = is_comparison(operation) ? apply(opposite(operation), left, right)
                                                : apply(Operation::equal, holds, zero);
  const NodeId second = apply(Operation::gate, fails, otherwise);
  return equals(then, 0) ? second : apply(Operation::add, first, second);
}

/// With c = cos νπ and s = sin νπ: J₋ν = c Jν − s Yν, Y₋ν = c Yν + s Jν, I₋ν = Iν + (2/π) s Kν, and
/// K₋ν = Kν.
template <Real T>
NodeId Graph<T>::bessel(Operation kind, const T& order, NodeId argument) {
  const T nu = abs(order);
  const auto term = [&](const T& weight, Op of) {
    if (weight == 0) return constant(0);
    return apply(Op::multiply, constant(weight), apply(of, argument, constant(nu)));
  };
  if (order >= 0 || kind == Op::bessel_k) return term(1, kind);
  // Reduced first, so that c and s are exactly 0 where they should be.
  const T whole = nearest_integer(nu), part = nu - whole;
  const T sign = whole / 2 == nearest_integer<T>(whole / 2) ? 1 : -1;
  const T c = sign * sin(pi<T>() * (T(1) / 2 - abs(part))), s = sign * sin(pi<T>() * part);
  if (kind == Op::bessel_i)
    return apply(Op::add, term(1, kind), term(2 * s / pi<T>(), Op::bessel_k));
  return apply(Op::add, term(c, kind),
               kind == Op::bessel_j ? term(-s, Op::bessel_y) : term(s, Op::bessel_j));
}

template <Real T>
NodeId Graph<T>::power(NodeId base, NodeId exponent) {
  if (is_constant(base) && value(base) == exp(T(1))) return apply(Operation::exp, exponent);
  if (!is_constant(exponent)) return intern({Operation::power, base, exponent});
  const T p = value(exponent);
  if (2 * p == 1) return apply(Operation::sqrt, base);
  if (!(abs(p) <= largest_multiplied_power) || p != nearest_integer(p)) {
    return intern({Operation::power, base, exponent});
  }
  NodeId result = constant(1);
  for (int bits = static_cast<int>(abs(p)); bits > 0; bits /= 2) {
    if (bits % 2 == 1) result = apply(Operation::multiply, result, base);
    if (bits > 1) base = apply(Operation::multiply, base, base);
  }
  return p < 0 ? apply(Operation::divide, constant(1), result) : result;
}

#define INSTANTIATE(T) template class Graph<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::formula
