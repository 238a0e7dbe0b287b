#include "papers/exit_time.hpp"

namespace hypercheb {
namespace {

constexpr int series_terms = 12;

/// θ_t = θ_xx on [−1, 1], from θ = 1 and with zero ends: by images at first, and later by modes.
double heat(double x, double t) {
  const bool is_early = t < 0.25;
  double sum = is_early ? 1 : 0;
  for (int k = 0; k < series_terms; ++k) {
    const double sign = k % 2 == 0 ? 1 : -1, odd = 2 * k + 1, wave = odd * pi<double>() / 2;
    if (is_early) {
      sum -= sign * (std::erfc((odd - x) / sqrt(4 * t)) + std::erfc((odd + x) / sqrt(4 * t)));
    } else {
      sum += sign * 2 / wave * cos(wave * x) * exp(-wave * wave * t);
    }
  }
  return sum;
}

}  // namespace

/// ∫₀^∞ ∏ θ(x_q, t) dt, by the trapezoidal rule in ln t from −45 to 4.
double cube_exit_time(const Vector<double>& x) {
  constexpr int steps_per_unit = 32;
  double sum = 0;
  for (int k = -45 * steps_per_unit; k < 4 * steps_per_unit; ++k) {
    const double t = exp(static_cast<double>(k) / steps_per_unit);
    double product = t;
    for (const double coordinate : x) product *= heat(coordinate, t);
    sum += product;
  }
  return sum / steps_per_unit;
}

}  // namespace hypercheb
