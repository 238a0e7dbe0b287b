// usage: saved-field FIELD POINTS
// Prints the least seconds that evaluate() takes, for Python's time to be set beside.
#include <chrono>
#include <iostream>

#include "hypercheb/io/file.hpp"
#include "hypercheb/io/table_file.hpp"

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  using Clock = std::chrono::steady_clock;
  const auto f = hypercheb::load<double>(argv[1]);
  const hypercheb::Matrix<double> points = hypercheb::read_points(argv[2], f).points;
  std::chrono::duration<double> least = std::chrono::hours(1);
  for (int repeat = 0; repeat < 9; ++repeat) {
    const auto start = Clock::now();
    evaluate(f, points);
    least = std::min<decltype(least)>(least, Clock::now() - start);
  }
  std::cout << least.count() << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
