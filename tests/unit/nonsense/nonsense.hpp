// Every public call answers an argument without meaning with an exception that states the
// condition.
#pragma once

#include <limits>

#include "test.hpp"

namespace hypercheb::test {

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinite = std::numeric_limits<double>::infinity();
inline constexpr int least_int = std::numeric_limits<int>::min();
inline constexpr int most_int = std::numeric_limits<int>::max();
inline constexpr Index most_index = std::numeric_limits<Index>::max();

inline Matrix<double> filled(Index rows, Index cols, double value = 0) {
  return Matrix<double>::Constant(rows, cols, value);
}

inline Vector<double> list_of(Index size, double value = 0) { return filled(size, 1, value); }

}  // namespace hypercheb::test

#define CHECK_REFUSED(words, ...) CHECK(throws<InputError>([&] { (void)(__VA_ARGS__); }, words))
#define CHECK_TOO_LARGE(...) CHECK_THROWS_AS((void)(__VA_ARGS__), LimitError)
