#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <set>

#include "hypercheb/core/real.hpp"

namespace hypercheb::model {

/// How a program rounds what it prints.
struct Printing {
  int digits;
  double rounding;  ///< Half a unit in the last digit of the largest value, over that value.
};

/// From values at points in general position. Empty if they have all the digits of T or a double,
/// or are too few to tell: a constant or a step is short, and yet exact.
template <Real T>
std::optional<Printing> printing_of(const Vector<T>& values) {
  constexpr std::size_t least_values = 8;
  std::set<double> sizes;
  for (const T& value : values) sizes.insert(std::abs(static_cast<double>(value)));
  if (sizes.size() < least_values) return {};
  const double most = *sizes.rbegin();
  using Held = std::conditional_t<std::same_as<T, float>, float, double>;
  for (int digits = 1; digits < std::numeric_limits<Held>::digits10; ++digits) {
    const auto is_held = [&](double size) {
      return parse_real<Held>(fmt::format("{:.{}g}", size, digits)) == static_cast<Held>(size);
    };
    if (!std::ranges::all_of(sizes, is_held)) continue;
    return Printing{digits, std::pow(10, std::floor(std::log10(most)) + 1 - digits) / 2 / most};
  }
  return {};
}

}  // namespace hypercheb::model
