// Splits a formula into products of one-variable factors, as far as its structure allows: sums and
// products; quotients by a product; exp, sin, cos, sinh, cosh and a^ of a sum of one-variable
// terms; and `if`, when its condition is a product of comparisons of one variable each.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <utility>

#include "formula/graph.hpp"
#include "tensor/diagram.hpp"

namespace hypercheb::formula {

using tensor::Diagram;
using tensor::Term;

/// formula = products + remainder.
template <Real T>
struct Split {
  Diagram<T> diagram;
  Term<T> products;
  std::optional<NodeId> remainder;  ///< In the formula's graph: the summands that did not split.

  /// The largest parts of the remainder that depend on one axis alone, as (axis, factor).
  std::set<std::pair<int, NodeId>> remainder_parts = {};
};

/// formula = constant + Σ_axis term(x_axis).
template <Real T>
struct Sum {
  T constant = 0;
  std::map<int, NodeId, std::greater<>> terms;
};

/// The diagram's factors are nodes of `factors`, and functions of its variable 0. One such graph
/// serves many formulas and axes, so that a factor they have in common is recognised.
template <Real T>
Split<T> split(Graph<T>& graph, NodeId root, Graph<T>& factors);

/// Empty unless the formula is written as such a sum. The terms are nodes of `factors`.
template <Real T>
std::optional<Sum<T>> split_sum(Graph<T>& graph, NodeId root, Graph<T>& factors);

/// The values of the products at points (count × dim). Multiplying out can overflow or cancel, so
/// a caller compares them with the formula's.
template <Real T>
Vector<T> product_values(const Split<T>& split, const Graph<T>& factors, const Matrix<T>& points);

}  // namespace hypercheb::formula
