#include "formula/search/steering.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace hypercheb::formula {

Steering::Steering(const Expression& f, Cell cell, Work& work)
    : f_(f),
      cell_(std::move(cell)),
      work_(work),
      enclosures_(f.enclosures(cell_)),
      variables_(f.size()),
      has_knot_(f.size(), false) {
  for (NodeId id = 0; id < f.size(); ++id) {
    const auto [operation, left, right] = f[id];
    if (operation == Operation::variable) variables_[id].set(left);
    if (operand_count(operation) == 0) continue;
    variables_[id] = variables_[left] | variables_[right];
    has_knot_[id] = is_knot(id) || has_knot_[left] || has_knot_[right];
  }
  tighten_enclosures();
  const double unreached = std::numeric_limits<double>::infinity();
  records_[0].assign(f.size(), {unreached, 0});
  records_[1].assign(f.size(), {-unreached, 0});
}

/// A loose enclosure of a factor can give it the wrong sign. For a knot of one variable, the hull
/// over slices of its axis is far tighter, and one pass over the diagonal slices every axis at
/// once.
void Steering::tighten_enclosures() {
  constexpr int slices = 32;
  std::vector<NodeId> knots;
  for (NodeId id = 0; id < f_.size(); ++id) {
    if (has_knot_[id] && variable_count(id) == 1) knots.push_back(id);
  }
  if (knots.empty() || cell_.size() == 1) return;
  for (int k = 0; k < slices; ++k) {
    Cell slice;
    for (const auto& [lower, upper] : cell_) {
      slice.push_back(
          {std::lerp(lower, upper, 1.0 * k / slices), std::lerp(lower, upper, (k + 1.0) / slices)});
    }
    const std::vector<Interval> ranges = f_.enclosures(slice);
    for (const NodeId id : knots) {
      const Interval& hull = k == 0 ? ranges[id] : enclosures_[id];
      enclosures_[id] = {std::min(hull.lower, ranges[id].lower),
                         std::max(hull.upper, ranges[id].upper)};
    }
  }
  for (NodeId id = 0; id < f_.size(); ++id) {
    if (variable_count(id) > 1) enclosures_[id] = f_.operation_on(id, enclosures_).range();
  }
}

bool Steering::is_knot(NodeId id) const {
  const auto [operation, left, right] = f_[id];
  return operand_count(operation) == 2 && left != right &&
         (variables_[left] & variables_[right]).any();
}

Cell Steering::cell_of(const Expression& part) const {
  Cell result;
  for (const int axis : part.axes()) result.push_back(cell_[axis]);
  return result;
}

Vector<double> Steering::visit(const Point& x) {
  Vector<double> values = f_.values(x);
  const auto point = static_cast<int>(points_.size());
  points_.push_back(x);
  for (NodeId id = 0; id < f_.size(); ++id) {
    if (values[id] < records_[0][id].value) records_[0][id] = {values[id], point};
    if (values[id] > records_[1][id].value) records_[1][id] = {values[id], point};
  }
  return values;
}

void Steering::steer(NodeId root, double target, bool climbs, Point& x) {
  std::vector<std::pair<NodeId, double>> pending{{root, target}};
  while (!pending.empty() && work_.spend(4)) {
    const auto [id, wanted] = pending.back();
    pending.pop_back();
    const auto [operation, left, right] = f_[id];
    const Interval& range = enclosures_[id];
    if (!(range.lower < range.upper)) continue;
    const int sign = wanted >= range.upper ? 1 : -1;
    if (operation == Operation::variable) {
      x[left] = range.nearest(wanted);
    } else if (range.surrounds(wanted) || (climbs && is_knot(id))) {
      const Placement& found = range.surrounds(wanted) ? at_level(id, wanted) : climbed(id, sign);
      x(found.axes) = found.coordinates;
    } else {
      const Operands operands = f_.operation_on(id, enclosures_).extreme(sign);
      std::array<std::pair<NodeId, double>, 2> next{
          {{left, operands.left}, {right, operands.right}}};
      // In a knot, the operand of fewer variables has the last word on them.
      if (variable_count(left) > variable_count(right)) std::swap(next[0], next[1]);
      pending.insert(pending.end(), next.begin(), next.begin() + (left == right ? 1 : 2));
    }
  }
}

const Steering::Placement& Steering::at_level(NodeId id, double level) {
  const auto [entry, is_new] = placements_.try_emplace({id, level});
  if (is_new) {
    const std::vector<int> axes = f_.part(id).axes();
    entry->second = {axes, crossing(id, level).below(axes)};
  }
  return entry->second;
}

const Steering::Placement& Steering::climbed(NodeId knot, int sign) {
  const double bound = enclosures_[knot].end(sign);
  const Expression part = f_.part(knot);
  const auto height = [&](const Point& x) { return sign * part(x); };
  work_.spend(20 * part.size());
  const Point known = best_point(knot, sign)(part.axes());
  const auto [entry, is_new] = placements_.try_emplace({knot, bound});
  Placement& best = entry->second;
  if (is_new) {
    Point x = best_point(knot, sign);
    steer(knot, bound, false, x);
    best = {part.axes(), x(part.axes())};
  }
  const bool is_overtaken = !(height(best.coordinates) >= height(known));
  if (is_overtaken) best.coordinates = known;
  if ((is_new || is_overtaken) && height(best.coordinates) < sign * bound) {
    best.coordinates = climb(part, sign, cell_of(part), best.coordinates, work_);
  }
  return best;
}

Point Steering::extreme(NodeId id, int sign) {
  Point x = best_point(id, sign);
  steer(id, enclosures_[id].end(sign), true, x);
  return x;
}

Bracket Steering::crossing(NodeId id, double level) {
  const Expression part = f_.part(id);
  work_.spend(20 * part.size());
  const std::vector<int>& axes = part.axes();
  const auto side = [&](int sign) {
    return sign * best_value(id, sign) > sign * level ? best_point(id, sign) : extreme(id, sign);
  };
  Bracket whole{side(-1), side(1)};
  if (!(part(whole.below(axes)) < level)) return {whole.below, whole.below};
  if (!(part(whole.above(axes)) > level)) return {whole.above, whole.above};
  const Bracket found = bisect(part, level, {whole.below(axes), whole.above(axes)}, work_);
  whole.above = whole.below;
  whole.below(axes) = found.below;
  whole.above(axes) = found.above;
  return whole;
}

}  // namespace hypercheb::formula
