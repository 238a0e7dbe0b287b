#include "formula/search/turning_points.hpp"

#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <functional>

#include "formula/special.hpp"

namespace hypercheb::formula {
namespace {

using Op = Operation;
using Slope = std::function<double(double)>;

constexpr double gamma_is_least_at = 1.4616321449683623;

/// The turning points of sinc, J and Y are over π apart, so no step passes two.
constexpr double step = 3;

/// The second turning point of an order ν is before ν + 4ν^(1/3) + 7.
constexpr int most_steps = 16;

/// Adds the zero of `slope` in [a, b], if it changes sign there.
void add_zero(const Slope& slope, double a, double b, std::vector<double>& points) {
  const double first = slope(a), last = slope(b);
  if (!(a < b && isfinite(first) && isfinite(last)) || (first < 0) == (last < 0)) return;
  std::uintmax_t iterations = 40;
  const auto is_close = [](double x, double y) { return std::abs(y - x) < 1e-9; };
  const auto [x, y] =
      boost::math::tools::toms748_solve(slope, a, b, first, last, is_close, iterations);
  points.push_back(x / 2 + y / 2);
}

/// Of a function that is monotone on (0, start), and whose swings then shrink, as those of J and Y
/// do by the theorem of Sonine and Pólya. So the two nearest to 0 on each side are enough.
std::vector<double> first_swings(const Slope& slope, double start, const Interval& x) {
  std::vector<double> points;
  for (const int side : {1, -1}) {
    const double end = side * x.end(side);
    double a = std::max(start, side * x.end(-side));
    std::vector<double> found;
    for (int k = 0; k < most_steps && a < end && found.size() < 2; ++k, a += step) {
      add_zero(slope, a, std::min(a + step, end), found);
    }
    for (const double distance : found) points.push_back(side * distance);
  }
  return points;
}

/// |Γ| has one minimum between two poles, and those to the left are the lower.
std::vector<double> gamma_points(const Interval& x) {
  std::vector<double> points{gamma_is_least_at, std::min(0.0, std::floor(x.upper))};
  for (const double pole : {std::floor(x.lower), std::floor(x.lower) + 1}) {
    if (pole < 0 && pole < x.upper && isfinite(pole)) {
      add_zero(digamma, pole + 1.0 / 64, pole + 0.75, points);
    }
  }
  return points;
}

}  // namespace

std::vector<double> turning_points(Operation operation, const Interval& x, double order) {
  if (!(x.lower < x.upper)) return {};
  switch (operation) {
    case Op::sinc: return first_swings([](double a) { return a * cos(a) - sin(a); }, step, x);
    case Op::gamma:
    case Op::log_gamma: return gamma_points(x);
    case Op::bessel_j:
    case Op::bessel_y: {
      const auto slope = [&](double a) {
        return order / a * bessel(operation, order, a) - bessel(operation, order + 1, a);
      };
      return first_swings(slope, std::max(order, 1e-100), x);
    }
    default: return {};
  }
}

}  // namespace hypercheb::formula
