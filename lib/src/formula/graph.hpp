// A formula in one precision, with its loops written out: a list of operations on earlier entries,
// in which constants are folded and equal subexpressions appear once.
#pragma once

#include <cstdint>
#include <map>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "formula/operation.hpp"
#include "hypercheb/formula/formula.hpp"

namespace hypercheb::formula {

/// A position in a graph.
using NodeId = int;

struct Node {
  Operation operation;
  int left;   ///< The first operand; of a variable, its axis; of a constant, where its value is.
  int right;  ///< The second operand, or the first again if there is only one.
};

template <Real T>
class Graph {
 public:
  /// From now on the variable of `axis` is this constant, which restricts a formula to a face.
  void fix(int axis, const T& value) { fixed_[axis] = constant(value); }

  NodeId constant(const T& value);
  NodeId variable(int axis);
  NodeId apply(Operation operation, NodeId operand);
  NodeId apply(Operation operation, NodeId left, NodeId right);

  /// `then` where the condition is not 0, and `otherwise` where it is. The other may be NaN.
  NodeId choose(NodeId condition, NodeId then, NodeId otherwise);

  /// Of any real order.
  NodeId bessel(Operation kind, const T& order, NodeId argument);

  int size() const { return static_cast<int>(nodes_.size()); }
  const Node& operator[](NodeId id) const { return nodes_[id]; }
  bool is_constant(NodeId id) const { return nodes_[id].operation == Operation::constant; }
  const T& value(NodeId id) const { return values_[nodes_[id].left]; }

  /// Whether it is a comparison or a product of them, and so 0 or 1.
  bool is_indicator(NodeId id) const;
  bool equals(NodeId id, int number) const { return is_constant(id) && value(id) == T(number); }

 private:
  NodeId intern(const Node& node);
  NodeId power(NodeId base, NodeId exponent);

  std::vector<Node> nodes_;
  std::vector<T> values_;
  std::map<int, NodeId> fixed_;
  std::unordered_map<std::uint64_t, NodeId> known_nodes_;
  std::map<std::pair<int, T>, NodeId> known_values_;
};

/// Throws an InputError unless `value`, which is that of a formula with no variable, is finite.
template <Real T>
void require_finite(const T& value, std::string_view formula);

/// Parses `formula`, adds it to `graph` and returns its node.
template <Real T>
NodeId unroll(std::string_view formula, int dim, Graph<T>& graph, const FormulaScope& scope = {});

/// A formula may name the time without depending on it, so the name is always known here.
template <Real T>
NodeId unroll(const Formula& formula, Graph<T>& graph) {
  FormulaScope scope = formula.scope();
  scope.has_time = true;
  return unroll(formula.text(), formula.dim(), graph, scope);
}

}  // namespace hypercheb::formula
