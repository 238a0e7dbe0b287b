// Where the special functions have their extremes within an interval.
#pragma once

#include <vector>

#include "formula/search/interval.hpp"

namespace hypercheb::formula {

/// Up to five points, which with the ends of `x` and with 0 hold the least and the greatest value
/// on it of sinc, gamma, log_gamma or a Bessel function. Some may lie outside. Only a Bessel
/// function reads `order`.
std::vector<double> turning_points(Operation operation, const Interval& x, double order);

}  // namespace hypercheb::formula
