#pragma once

#include <cstdint>

namespace hypercheb {

/// SplitMix64 (Steele, Lea and Flood 2014). A fit draws a number for each coordinate of thousands
/// of points, and the standard engines would take a tenth of its time.
class Random {
 public:
  explicit Random(std::uint64_t seed = 0) : state_(seed) {}

  /// On [0, 1).
  double uniform() {
    return static_cast<double>(static_cast<std::int64_t>(bits() >> 11)) * 0x1p-53;
  }

  /// One of 0, …, count − 1.
  std::uint64_t below(std::uint64_t count) { return bits() % count; }

 private:
  std::uint64_t bits() {
    std::uint64_t z = state_ += 0x9e3779b97f4a7c15;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  std::uint64_t state_;
};

}  // namespace hypercheb
