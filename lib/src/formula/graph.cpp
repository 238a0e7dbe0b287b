#include "formula/graph.hpp"

#include "base/instantiate.hpp"
#include "formula/arithmetic.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb::formula {
namespace {

/// Repeated squaring loses about one rounding for each unit of the exponent.
constexpr int largest_multiplied_power = 16;

/// An operation and two nodes make a key of 64 bits.
constexpr int node_bits = 28;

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
