// Three ways to look for the point of a cell where sign · expression is largest, or where it
// crosses a level. None is sure to find it.
#pragma once

#include <optional>

#include "formula/search/expression.hpp"

namespace hypercheb::formula {

/// The nodes that a search may still evaluate. Counting them, and not seconds, keeps it repeatable.
struct Work {
  double left;

  bool spend(double nodes) { return (left -= nodes) > 0; }
};

Point middle(const Cell& cell);
Point half_widths(const Cell& cell);
Point nearest(const Cell& cell, Point x);

/// A local maximum, by conjugate gradients from `start`. It suits a smooth expression of any number
/// of variables.
Point climb(const Expression& f, int sign, const Cell& cell, Point start, Work& work);

/// A point where sign · f is above `floor`, and high, by halving the cell of the highest enclosure.
/// It suits any expression of a few variables.
std::optional<Point> branch_and_bound(const Expression& f, int sign, const Cell& cell, double floor,
                                      Work& work);

struct Bracket {
  Point below;  ///< f ≤ level
  Point above;
};

/// Shrinks the segment until rounding stops it.
Bracket bisect(const Expression& f, double level, Bracket bracket, Work& work);

}  // namespace hypercheb::formula
