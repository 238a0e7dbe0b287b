// The range of one operation over intervals. It guides a search and proves nothing, so its ends are
// not rounded outwards.
#pragma once

#include <algorithm>

#include "formula/operation.hpp"

namespace hypercheb::formula {

struct Interval {
  double lower;
  double upper;

  double width() const { return upper - lower; }
  double middle() const { return lower / 2 + upper / 2; }
  double magnitude() const { return std::max(-lower, upper); }
  bool surrounds(double x) const { return lower < x && x < upper; }
  double nearest(double x) const { return std::max(lower, std::min(x, upper)); }

  /// The upper end for sign = 1, and the lower for sign = −1.
  double end(int sign) const { return sign > 0 ? upper : lower; }
};

/// An operation of one operand ignores b.
double operate(Operation operation, double a, double b);

struct Operands {
  double left;
  double right;
};

/// An operation on every pair of a value in `left` and one in `right`. With `is_tied` the two are
/// one number, as in x·x or in a function of one operand.
struct IntervalOperation {
  Operation operation;
  Interval left;
  Interval right;
  bool is_tied;

  /// It leaves out the operands for which the result is undefined.
  Interval range() const;

  /// The error that a special function adds to one rounding of its `result`, divided by ε.
  double rounding_scale(const Interval& result) const;

  /// Where sign · result is largest, or the pole if there is one.
  Operands extreme(int sign) const;
};

}  // namespace hypercheb::formula
