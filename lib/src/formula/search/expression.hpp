// One node of a graph with all that it needs, in double, whatever the precision of the formula. It
// is evaluated at one point or over one cell at a time, as a search needs.
#pragma once

#include <vector>

#include "formula/graph.hpp"
#include "formula/search/interval.hpp"

namespace hypercheb::formula {

/// Points and cells have an entry for each variable that the expression uses, in the order of
/// axes().
using Point = Vector<double>;
using Cell = std::vector<Interval>;

class Expression {
 public:
  /// A comparison a < b of two varying operands becomes a − b < 0, which has a slope to follow.
  template <Real T>
  Expression(const Graph<T>& graph, NodeId root);

  /// One of its nodes. The axes of the part are positions in a point of the whole.
  Expression part(NodeId id) const;

  /// Adds the node left − right after the root.
  NodeId add_difference(NodeId left, NodeId right);

  int size() const { return static_cast<int>(nodes_.size()); }
  NodeId root() const { return root_; }
  const std::vector<int>& axes() const { return axes_; }
  const Node& operator[](NodeId id) const { return nodes_[id]; }
  bool is_constant(NodeId id) const { return nodes_[id].operation == Operation::constant; }
  double value(NodeId constant) const { return constants_[nodes_[constant].left]; }

  /// Of every node.
  Vector<double> values(const Point& x) const;

  double operator()(const Point& x) const { return values(x)[root_]; }
  Point gradient(const Point& x) const;

  /// For every node, an interval that holds its values on the cell. It is their exact range if no
  /// variable occurs twice in the node. Each operation may also be off by the relative `rounding`.
  std::vector<Interval> enclosures(const Cell& cell, double rounding = 0) const;

  IntervalOperation operation_on(NodeId id, const std::vector<Interval>& enclosures) const;

  /// A bound on what a relative error `epsilon` in each operation does to the value at x.
  double rounding_error(const Point& x, double epsilon) const;

 private:
  Expression() = default;

  template <class Source>
  void copy(const Source& source, NodeId root);

  NodeId add(const Node& node);
  NodeId add_constant(double value);

  std::vector<Node> nodes_;
  std::vector<double> constants_;
  std::vector<int> axes_;
  NodeId root_ = 0;
};

}  // namespace hypercheb::formula
