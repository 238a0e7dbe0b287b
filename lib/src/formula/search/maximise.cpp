#include "formula/search/maximise.hpp"

#include <boost/math/tools/minima.hpp>
#include <cstdint>
#include <limits>
#include <queue>
#include <tuple>
#include <utility>

namespace hypercheb::formula {
namespace {

constexpr double lowest = std::numeric_limits<double>::lowest();
constexpr double shortest_step = 1e-16;
constexpr int most_halvings = 80;

/// A few milliseconds, for one climb.
constexpr double climbing_work = 1e6;

/// An enclosure costs about as much as this many values.
constexpr int enclosure_cost = 4;

/// The step t > 0 that maximises height(t), or 0 if none gains. Steps are in half-widths, and the
/// scan downwards serves a peak of any width.
template <class Height>
double best_step(const Height& height, double longest) {
  double step = 0, highest = height(0);
  for (double t = longest; t > shortest_step; t /= 4) {
    const double found = height(t);
    if (found > highest) {
      step = t;
      highest = found;
    } else if (step > 0) {
      break;
    }
  }
  if (step == 0) return 0;
  std::uintmax_t iterations = 20;
  const auto [multiple, depth] = boost::math::tools::brent_find_minima(
      [&](double m) { return -height(m * step); }, 0.25, 4.0, 20, iterations);
  return -depth > highest ? multiple * step : step;
}

/// In units of the half-widths, without the components that point out of the cell.
Point uphill(const Expression& f, int sign, const Cell& cell, const Point& x) {
  Point slope = sign * f.gradient(x).cwiseProduct(half_widths(cell));
  for (Index k = 0; k < slope.size(); ++k) {
    if (!isfinite(slope[k]) || x[k] == cell[k].end(slope[k] > 0 ? 1 : -1)) slope[k] = 0;
  }
  return slope;
}

struct Branch {
  double bound;
  int depth;
  Cell cell;

  /// Among equal bounds, as those of a comparison are, the larger cell comes first.
  bool operator<(const Branch& other) const {
    return std::tie(bound, other.depth) < std::tie(other.bound, depth);
  }
};

}  // namespace

Point middle(const Cell& cell) {
  return Point::NullaryExpr(std::ssize(cell), [&](Index k) { return cell[k].middle(); });
}

Point half_widths(const Cell& cell) {
  return Point::NullaryExpr(std::ssize(cell),
                            [&](Index k) { return cell[k].upper / 2 - cell[k].lower / 2; });
}

Point nearest(const Cell& cell, Point x) {
  for (Index k = 0; k < x.size(); ++k) x[k] = cell[k].nearest(x[k]);
  return x;
}

Point climb(const Expression& f, int sign, const Cell& cell, Point start, Work& work) {
  Point x = std::move(start), direction, slope;
  double step = 0;
  const double reserve = std::max(0.0, work.left - climbing_work - 200.0 * f.size());
  for (Index round = 0; round < 50 + 10 * x.size() && work.left > reserve; ++round) {
    const Point before = std::exchange(slope, uphill(f, sign, cell, x));
    // Polak and Ribière's share of the last direction.
    const double share = round == 0 ? 0 : slope.dot(slope - before) / before.squaredNorm();
    const bool restarts = !(share > 0 && isfinite(share));
    direction = restarts ? slope : Point(slope + share * direction);
    const double longest = direction.cwiseAbs().maxCoeff();
    if (!(longest > 0)) break;
    const Point stride = (direction / longest).cwiseProduct(half_widths(cell));
    const auto height = [&](double t) {
      work.spend(f.size());
      return std::max(lowest, sign * f(nearest(cell, x + t * stride)));
    };
    step = best_step(height, restarts || step == 0 ? 2 : std::min(64 * step, 2.0));
    if (step == 0 && restarts) break;
    x = nearest(cell, x + step * stride);
  }
  return x;
}

std::optional<Point> branch_and_bound(const Expression& f, int sign, const Cell& cell, double floor,
                                      Work& work) {
  std::optional<Point> best;
  double gain = 0;
  std::priority_queue<Branch> branches;
  branches.push({std::numeric_limits<double>::infinity(), 0, cell});
  // Half of the greatest gain over the floor is enough to show a feature.
  while (!branches.empty() && branches.top().bound > floor + 2 * gain &&
         work.spend((2 * enclosure_cost + 1) * f.size() + 100)) {
    const Branch branch = branches.top();
    branches.pop();
    const Point x = middle(branch.cell);
    if (const double found = sign * f(x) - floor; found > gain) {
      gain = found;
      best = x;
    }
    const Index axis = branch.depth % x.size();
    if (branch.depth >= std::numeric_limits<double>::digits * x.size()) continue;
    for (const Interval half :
         {Interval{branch.cell[axis].lower, x[axis]}, Interval{x[axis], branch.cell[axis].upper}}) {
      Cell part = branch.cell;
      part[axis] = half;
      const double bound = sign * f.enclosures(part)[f.root()].end(sign);
      if (bound > floor) branches.push({bound, branch.depth + 1, std::move(part)});
    }
  }
  return best;
}

Bracket bisect(const Expression& f, double level, Bracket bracket, Work& work) {
  for (int k = 0; k < most_halvings; ++k) {
    Point x = bracket.below / 2 + bracket.above / 2;
    if (x == bracket.below || x == bracket.above) break;
    work.spend(f.size());
    (f(x) <= level ? bracket.below : bracket.above) = std::move(x);
  }
  return bracket;
}

}  // namespace hypercheb::formula
