// Every narrow feature of a function of one variable. Steering finds one peak or crossing of each
// node, and a train of pulses has many.
#pragma once

#include "formula/search/features.hpp"

namespace hypercheb::formula {

/// Halves the interval wherever f's enclosure is wider than `negligible` and three samples do not
/// show a straight line across it. The rungs are the midpoints of narrow pieces on which f varies.
Features scan(const Expression& f, const Interval& interval, double negligible);

}  // namespace hypercheb::formula
