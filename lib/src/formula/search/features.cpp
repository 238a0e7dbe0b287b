#include "formula/search/features.hpp"

#include <algorithm>
#include <cmath>

#include "base/stable_norm.hpp"
#include "formula/search/edges.hpp"
#include "formula/search/scan.hpp"
#include "formula/search/steering.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb::formula {
namespace {

using Op = Operation;

constexpr int sample_count = 64;

/// A value is usual if this many of the samples reach it. A thousand validation points then do too.
constexpr int usual_count = 4;

/// An edge is sharp if it is this many times narrower than the usual distance from it.
constexpr double sharpness = 32;

constexpr int most_nodes = 500'000;
constexpr std::size_t most_rungs = 8192;
constexpr int most_branching_variables = 8;
constexpr double shortest_rung = 1e-14;

/// About a millisecond. Enclosures can be loose, and a smooth formula may use it all for nothing.
constexpr double branching_work = 300'000;

bool is_linear(const Expression& f, NodeId id) {
  const auto [operation, left, right] = f[id];
  if (operation == Op::multiply) return f.is_constant(left) || f.is_constant(right);
  if (operation == Op::divide) return f.is_constant(right);
  return operation <= Op::negate || operation == Op::add || operation == Op::subtract;
}

class Finder {
 public:
  Finder(const Expression& f, const Cell& cell)
      : f_(f), work_{2e7 + 2000.0 * f.size()}, steering_(f, cell, work_) {
    const auto dim = static_cast<int>(cell.size());
    const Matrix<double> draws =
        2 * uniform_points<double>(PointKind::random, dim, sample_count).array() - 1;
    const Point centre = middle(cell), radii = half_widths(cell);
    samples_.resize(sample_count, f.size());
    for (Index k = 0; k < sample_count; ++k) {
      samples_.row(k) = steering_.visit(centre + draws.row(k).transpose().cwiseProduct(radii));
    }
    // No axis, diagonal or symmetry has this direction, and no entry is small.
    stride_ = (draws.row(0).array().sign() + draws.row(0).array()).transpose() * radii.array();
  }

  /// Inner nodes come first, since what they show is a start for the outer ones. In a product of
  /// many factors it is the other way round: the peak of the whole is that of each part.
  Features run(const std::vector<Edge>& edges) {
    for (NodeId id = 0; id <= f_.root(); ++id) {
      if (f_[id].operation != Op::multiply) find_peaks(id);
    }
    for (const Edge& edge : edges) find_edge(edge);
    std::vector<bool> is_factor(f_.size(), false);
    for (NodeId id = f_.root(); id >= 0; --id) {
      if (f_[id].operation != Op::multiply) continue;
      if (!is_factor[id] || steering_.is_knot(id)) find_peaks(id);
      if (is_linear(f_, id) || steering_.is_knot(id)) continue;
      is_factor[f_[id].left] = is_factor[f_[id].right] = true;
    }
    return std::move(found_);
  }

 private:
  Interval usual_range(NodeId id) {
    auto values = samples_.col(id);
    values = values.array().isNaN().select(0, values);
    std::partial_sort(values.begin(), values.begin() + usual_count, values.end());
    const double lower = values[usual_count - 1];
    std::partial_sort(values.begin(), values.begin() + usual_count, values.end(), std::greater());
    return {lower, values[usual_count - 1]};
  }

  bool may_go_on() {
    if (work_.left <= 0 || found_.rungs.size() >= most_rungs) found_.is_complete = false;
    return found_.is_complete;
  }

  void find_peaks(NodeId id) {
    if (is_linear(f_, id)) return;
    const Interval usual = usual_range(id);
    // A mere sum of k variables exceeds its usual range about √k times, at the corners.
    const double margin = 4 * std::sqrt(steering_.variable_count(id)) * usual.width();
    for (const int sign : {1, -1}) find_peak(id, sign, sign * usual.end(sign), margin);
  }

  /// Heights are of sign · node, above `base`.
  void find_peak(NodeId id, int sign, double base, double margin) {
    const double bound = sign * steering_.enclosure(id).end(sign) - base;
    const double shown = shown_height(id, sign, base);
    if (!(bound > margin) || shown >= bound / 4 || !may_go_on()) return;
    const Expression part = f_.part(id);
    const auto height = [&](const Point& x) { return sign * part(x(part.axes())) - base; };
    work_.spend(20 * part.size());
    Point peak = steering_.extreme(id, sign);
    const double least = std::max(margin, 2 * shown);
    if (!(height(peak) >= bound / 4) && steering_.has_knot(id)) {
      branch(part, sign, base + std::max(least, 2 * height(peak)), peak);
    }
    const double top = height(peak);
    if (!(top > least)) return;
    show(peak);
    add_ladder(peak, 2, [&](const Point& x) { return height(x) >= 0.9 * top; });
  }

  /// Moves `peak` to a point where sign · part is above `floor`, if it finds one.
  void branch(const Expression& part, int sign, double floor, Point& peak) {
    if (std::ssize(part.axes()) > most_branching_variables) return;
    const double allowed = (found_.rungs.empty() ? 1 : 20) * branching_work;
    Work work{(allowed - branched_) / 2};
    branched_ += work.left;
    const auto found = branch_and_bound(part, sign, steering_.cell_of(part), floor, work);
    branched_ -= work.left;
    if (found) peak(part.axes()) = *found;
  }

  void find_edge(const Edge& edge) {
    const auto [id, level, width] = edge;
    const Interval usual = usual_range(id);
    const double narrow =
        Interval{usual.lower - level, usual.upper - level}.magnitude() / sharpness;
    const auto is_sharp = [&](double value) {
      return std::max(edge.width, std::abs(value - edge.level)) < narrow;
    };
    if (!is_sharp(steering_.enclosure(id).nearest(level)) || !may_go_on()) return;
    const Bracket sides = steering_.crossing(id, level);
    const Expression part = f_.part(id);
    const double nearest = part(sides.below(part.axes()));
    if (!is_sharp(nearest) && sides.below == sides.above) return;
    show(sides.below);
    show(sides.above);
    const double flat = std::max(width, std::abs(nearest - level)) / 8;
    add_ladder(sides.below, 4,
               [&](const Point& x) { return std::abs(part(x(part.axes())) - nearest) < flat; });
  }

  void show(const Point& x) {
    work_.spend(2 * f_.size());
    const Vector<double> values = steering_.visit(x);
    if (shown_[0].size() == 0) shown_ = {values, values};
    shown_ = {shown_[0].cwiseMin(values), shown_[1].cwiseMax(values)};
  }

  /// The greatest at the features so far.
  double shown_height(NodeId id, int sign, double base) const {
    return shown_[0].size() == 0 ? 0 : std::max(0.0, sign * shown_[sign > 0][id] - base);
  }

  /// The steps shrink by `ratio` until is_flat() holds on both sides.
  template <class IsFlat>
  void add_ladder(const Point& centre, double ratio, const IsFlat& is_flat) {
    double reach = 0;
    for (double step = 0.5; step > shortest_rung; step /= ratio) {
      reach = ratio * step * stable_norm(stride_);
      bool has_arrived = true;
      // The sides are unequal, so that no midpoint of two rungs falls on a singularity.
      for (const double side : {1.0, -0.73}) {
        const Point x = nearest(steering_.cell(), centre + side * step * stride_);
        has_arrived = has_arrived && (x == centre || is_flat(x));
        if (x != centre) found_.rungs.push_back({x, reach, false});
      }
      if (has_arrived) break;
    }
    found_.rungs.push_back({centre, reach, true});
  }

  const Expression& f_;
  Work work_;
  double branched_ = 0;
  Steering steering_;
  Matrix<double> samples_;               ///< A column for each node, in any order.
  std::array<Vector<double>, 2> shown_;  ///< Each node's least and greatest value at the features.
  Point stride_;
  Features found_;
};

/// Where there is one feature there may be more, down to a hundredth of its height.
void add_repeats(const Expression& f, const Interval& interval, Features& found) {
  double height = 0;
  for (const Rung& rung : found.rungs) {
    if (const double value = std::abs(f(rung.point)); isfinite(value)) {
      height = std::max(height, value);
    }
  }
  Features more = scan(f, interval, height / 100);
  found.is_complete = found.is_complete && more.is_complete && more.rungs.size() <= most_rungs;
  more.rungs.resize(std::min(more.rungs.size(), most_rungs));
  found.rungs.insert(found.rungs.end(), more.rungs.begin(), more.rungs.end());
}

}  // namespace

Features find_features(Expression f, const Cell& cell) {
  bool is_affine = true;
  for (NodeId id = 0; id < f.size(); ++id) is_affine = is_affine && is_linear(f, id);
  if (is_affine) return {};
  if (f.size() > most_nodes) return {.is_complete = false};
  const std::vector<Edge> edges = list_edges(f, cell);
  Features found = Finder(f, cell).run(edges);
  if (cell.size() == 1 && !found.rungs.empty()) add_repeats(f, cell[0], found);
  return found;
}

}  // namespace hypercheb::formula
