// Each operation is monotone between a few turning points, so its extremes are among its values at
// those and at the ends.
#include "formula/search/interval.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include "formula/arithmetic.hpp"
#include "formula/search/turning_points.hpp"

namespace hypercheb::formula {
namespace {

using Op = Operation;

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double half_turn = std::numbers::pi;

/// The error of a special function in units of ε, with a margin over what quad shows.
constexpr double special_roundings = 16;
constexpr double roundings_per_order = 6;

/// The ends of an interval, and then up to five points inside.
class Stations {
 public:
  explicit Stations(const Interval& interval)
      : points_{interval.lower, interval.upper}, count_(interval.lower == interval.upper ? 1 : 2) {}

  void add(double x) {
    if (points_[0] < x && x < points_[1]) points_[count_++] = x;
  }

  /// The two points phase + kπ on either side of the middle.
  void add_periodic(double phase) {
    const double middle = points_[0] / 2 + points_[1] / 2;
    const double turns = std::isfinite(middle) ? std::floor((middle - phase) / half_turn) : 0;
    add(phase + turns * half_turn);
    add(phase + (turns + 1) * half_turn);
  }

  bool has_inner() const { return count_ > 2; }
  const double* begin() const { return points_.data(); }
  const double* end() const { return points_.data() + count_; }

 private:
  std::array<double, 7> points_;
  int count_;
};

/// With the turning points, the poles and the ends of the domain.
Stations left_stations(const IntervalOperation& of) {
  Stations stations(of.left);
  switch (of.operation) {
    case Op::sin:
    case Op::tan: stations.add_periodic(half_turn / 2); break;
    case Op::cos: stations.add_periodic(0); break;
    case Op::asin:
    case Op::acos:
    case Op::acosh:
    case Op::atanh:
    case Op::log1p:
      stations.add(-1);
      stations.add(1);
      break;
    case Op::equal:
    case Op::not_equal: stations.add(of.right.middle()); break;
    case Op::sinc:
    case Op::gamma:
    case Op::log_gamma:
    case Op::bessel_j:
    case Op::bessel_y:
      for (const double x : turning_points(of.operation, of.left, of.right.lower)) stations.add(x);
      [[fallthrough]];
    default: stations.add(0);
  }
  return stations;
}

Stations right_stations(const IntervalOperation& of) {
  Stations stations(of.right);
  const bool is_equation = of.operation == Op::equal || of.operation == Op::not_equal;
  stations.add(is_equation ? of.left.middle() : 0);
  return stations;
}

template <class Visit>
void for_each_station(const IntervalOperation& of, const Visit& visit) {
  const Stations rights = right_stations(of);
  for (const double a : left_stations(of)) {
    if (of.is_tied) {
      visit(Operands{a, a}, operate(of.operation, a, a));
      continue;
    }
    for (const double b : rights) visit(Operands{a, b}, operate(of.operation, a, b));
  }
}

/// Whether the result jumps inside, so that the stations show only one side.
bool breaks_inside(const IntervalOperation& of) {
  switch (of.operation) {
    case Op::divide: return of.right.lower < 0 && of.right.upper >= 0;
    case Op::power: return of.left.surrounds(0) && of.right.lower < 0;
    case Op::tan: return left_stations(of).has_inner();
    case Op::gamma:  // It is +∞ at a pole, though on one side it tends to −∞.
      return of.left.lower < std::min(0.0, of.left.upper) &&
             std::ceil(of.left.lower) <= of.left.upper;
    case Op::atan2: return of.left.lower < 0 && of.left.upper >= 0 && of.right.lower < 0;
    default: return false;
  }
}

}  // namespace

double operate(Operation operation, double a, double b) {
  double result = 0;
  if (operand_count(operation) == 1) {
    with_unary<double>(operation, [&](auto f) { result = f(a); });
  } else {
    with_binary<double>(operation, [&](auto f) { result = f(a, b); });
  }
  return result;
}

Interval IntervalOperation::range() const {
  if (operation == Op::add) return {left.lower + right.lower, left.upper + right.upper};
  const double widest = operation == Op::atan2 ? half_turn : infinity;
  if (breaks_inside(*this)) return {-widest, widest};
  Interval hull{infinity, -infinity};
  for_each_station(*this, [&](Operands, double result) {
    if (result < hull.lower) hull.lower = result;
    if (result > hull.upper) hull.upper = result;
  });
  return hull.lower <= hull.upper ? hull : Interval{-widest, widest};
}

double IntervalOperation::rounding_scale(const Interval& result) const {
  const double x = left.magnitude(), order = right.lower;
  if (operation == Op::gamma) return special_roundings * result.magnitude();
  if (operation == Op::log_gamma)
    return special_roundings * (result.magnitude() + (left.lower < 0 ? 1 : 0));
  if (!is_bessel(operation)) return 0;
  // Where J and Y oscillate, the error follows their amplitude, also at a zero.
  const bool swings = (operation == Op::bessel_j || operation == Op::bessel_y) && x > order;
  const double amplitude = swings && x > 0.5 ? 1 / std::sqrt(x) : 0;
  return (special_roundings + roundings_per_order * order) *
         std::max(result.magnitude(), amplitude);
}

Operands IntervalOperation::extreme(int sign) const {
  Operands best{left.lower, right.lower};
  double largest = -infinity;
  const bool has_pole = operation != Op::atan2 && breaks_inside(*this);
  for_each_station(*this, [&](Operands operands, double result) {
    const double height = has_pole ? std::abs(result) : sign * result;
    if (!(height > largest)) return;
    largest = height;
    best = operands;
  });
  return best;
}

}  // namespace hypercheb::formula
