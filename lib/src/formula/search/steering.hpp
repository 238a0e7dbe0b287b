// Steers a point of a cell so that one node of an expression becomes extreme, or takes a value.
//
// The enclosures say what each operand must be for that, and so on down to the variables. This is
// exact, and takes one pass in any dimension, unless it meets a knot: a node whose two operands
// share a variable. A knot is climbed from the best point that is known.
#pragma once

#include <array>
#include <bitset>
#include <map>
#include <utility>
#include <vector>

#include "formula/search/maximise.hpp"
#include "hypercheb/core/limits.hpp"

namespace hypercheb::formula {

class Steering {
 public:
  /// `f` and `work` must outlive it.
  Steering(const Expression& f, Cell cell, Work& work);

  const Cell& cell() const { return cell_; }
  const Interval& enclosure(NodeId id) const { return enclosures_[id]; }
  int variable_count(NodeId id) const { return static_cast<int>(variables_[id].count()); }
  bool is_knot(NodeId id) const;
  bool has_knot(NodeId id) const { return has_knot_[id]; }

  /// The part of the cell that a part of the expression sees.
  Cell cell_of(const Expression& part) const;

  /// Makes a point known, as a start for later searches. Returns the values of all nodes there.
  Vector<double> visit(const Point& x);

  /// The greatest value of a node at the known points for sign = 1, and the least for sign = −1.
  double best_value(NodeId id, int sign) const { return records_[sign > 0][id].value; }
  const Point& best_point(NodeId id, int sign) const {
    return points_[records_[sign > 0][id].point];
  }

  /// Where sign · node is largest, as far as can be found.
  Point extreme(NodeId id, int sign);

  /// Neighbouring points between which the node passes `level`; or twice the one that comes
  /// nearest.
  Bracket crossing(NodeId id, double level);

 private:
  struct Record {
    double value;
    int point;
  };

  /// Some coordinates of a point.
  struct Placement {
    std::vector<int> axes;
    Point coordinates;
  };

  void tighten_enclosures();
  void steer(NodeId root, double target, bool climbs, Point& x);
  const Placement& at_level(NodeId id, double level);
  const Placement& climbed(NodeId knot, int sign);

  const Expression& f_;
  Cell cell_;
  Work& work_;
  std::vector<Interval> enclosures_;
  std::vector<std::bitset<max_dim>> variables_;
  std::vector<bool> has_knot_;
  std::vector<Point> points_;
  std::array<std::vector<Record>, 2> records_;
  std::map<std::pair<NodeId, double>, Placement> placements_;  ///< By node and target.
};

}  // namespace hypercheb::formula
