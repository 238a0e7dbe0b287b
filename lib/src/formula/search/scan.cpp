#include "formula/search/scan.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "formula/search/maximise.hpp"

namespace hypercheb::formula {
namespace {

/// Some tens of milliseconds.
constexpr double scanning_work = 1e7;

/// Of the interval. Samples see what is wider than the first.
constexpr double narrow_part = 1.0 / 256;
constexpr double narrowest_part = 1e-15;

struct Piece {
  Interval ends;
  double first, last;  ///< f at them.
};

}  // namespace

Features scan(const Expression& f, const Interval& interval, double negligible) {
  const auto at = [&](double x) { return f(Point::Constant(1, x)); };
  Features found;
  Work work{scanning_work};
  std::deque<Piece> pieces{{interval, at(interval.lower), at(interval.upper)}};
  for (; !pieces.empty() && work.spend(5 * f.size() + 20); pieces.pop_front()) {
    const auto [ends, first, last] = pieces.front();
    const double x = ends.middle(), range = f.enclosures({ends})[f.root()].width();
    if (range <= negligible || !ends.surrounds(x)) continue;
    if (ends.width() < narrowest_part * interval.width()) continue;
    const double value = at(x), rise = std::abs(last - first);
    const double bend = std::abs(value - (first + last) / 2);
    if (4 * rise >= range && 4 * bend <= rise) continue;
    if (ends.width() < narrow_part * interval.width() && std::max(rise, bend) > negligible) {
      found.rungs.push_back({Point::Constant(1, x), ends.width(), false});
    }
    pieces.push_back({{ends.lower, x}, first, value});
    pieces.push_back({{x, ends.upper}, value, last});
  }
  found.is_complete = pieces.empty();
  return found;
}

}  // namespace hypercheb::formula
