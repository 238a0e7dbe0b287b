// Finds the features of an expression that are too narrow for samples to be sure of seeing:
//
//   a peak, where a node goes far beyond the values that it has at random points, and
//   an edge, where a node passes a level at which the operation on it jumps, bends or turns
//   quickly.
//
// A sum makes no such feature from terms that have none, so sums are not searched.
#pragma once

#include <vector>

#include "formula/search/expression.hpp"

namespace hypercheb::formula {

/// A point of a ladder, which approaches a feature from two sides in geometric steps.
struct Rung {
  Point point;
  double reach;    ///< The distance from the feature to the next rung outwards.
  bool is_centre;  ///< Whether it is the feature itself.
};

struct Features {
  std::vector<Rung> rungs;
  bool is_complete = true;  ///< False if there were too many nodes or features to examine all.
};

Features find_features(Expression f, const Cell& cell);

}  // namespace hypercheb::formula
