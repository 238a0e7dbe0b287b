// The places where an operation jumps, has a kink or a pole, or turns quickly.
#pragma once

#include <vector>

#include "formula/search/expression.hpp"

namespace hypercheb::formula {

/// The set where `node` equals `level`. What is applied to the node changes within `width` of that
/// level; a width of 0 means a singularity.
struct Edge {
  NodeId node;
  double level;
  double width = 0;
};

/// Of every operation of f on a cell. It adds to f the difference of the operands of min and max.
std::vector<Edge> list_edges(Expression& f, const Cell& cell);

}  // namespace hypercheb::formula
