#include "papers/exit_time.hpp"

namespace hypercheb {
namespace {

constexpr int series_terms = 12;

/// θ_t = θ_xx on [−1, 1], from θ = 1 and with zero ends: by images at first, and later by modes. It
/// is written in the distance d from the nearer end, where it then keeps its relative accuracy.
double heat(double x, double t) {
  const double d = 1 - abs(x), spread = sqrt(4 * t);
  const bool is_early = t < 0.05;
  double sum = is_early ? std::erf(d / spread) : 0;
  for (int k = 0; k < series_terms; ++k) {
    const double sign = k % 2 == 0 ? 1 : -1, image = 2 * k + 2,
                 wave = (2 * k + 1) * pi<double>() / 2;
    if (is_early) {
      sum -= sign * (std::erfc((image - d) / spread) - std::erfc((image + d) / spread));
    } else {
      sum += 2 / wave * sin(wave * d) * exp(-wave * wave * t);
    }
  }
  return sum;
}

}  // namespace

/// ∫₀^∞ ∏ θ(x_q, t) dt, by the trapezoidal rule in ln t from −70 to 4.
double cube_exit_time(const Vector<double>& x) {
  constexpr int steps_per_unit = 32;
  double sum = 0;
  for (int k = -70 * steps_per_unit; k < 4 * steps_per_unit; ++k) {
    const double t = exp(static_cast<double>(k) / steps_per_unit);
    double product = t;
    for (const double coordinate : x) product *= heat(coordinate, t);
    sum += product;
  }
  return sum / steps_per_unit;
}

}  // namespace hypercheb
