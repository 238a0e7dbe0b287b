#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace hypercheb {

/// The least size at which a growing set may meet its target, from how its error has fallen.
class Forecast {
 public:
  /// `shortfall` is the error over the target, and `idle` the share of the surpluses that vanish.
  void add(double size, double shortfall, double idle) {
    rounds_.push_back({size, std::max(shortfall, 1.0)});
    idle_ = idle;
  }

  bool empty() const { return rounds_.empty(); }

  /// Where many surpluses vanish the function is sparse, and the error may drop at any round.
  bool may_end_at_once() const { return 4 * idle_ > 1; }

  /// The error falls as a power of the size, and that power grows; twice the present one is
  /// hopeful.
  double least_size() const {
    const auto [size, shortfall] = rounds_.back();
    const auto earlier = std::ranges::find_if(
        rounds_, [&](const Round& round) { return 8 * round.size >= rounds_.back().size; });
    if (2 * earlier->size > size) return size;
    const double power = std::log(earlier->shortfall / shortfall) / std::log(size / earlier->size);
    return power > 0 ? size * std::pow(shortfall, 1 / (2 * power))
                     : std::numeric_limits<double>::infinity();
  }

 private:
  struct Round {
    double size, shortfall;
  };

  std::vector<Round> rounds_;
  double idle_ = 0;
};

}  // namespace hypercheb
