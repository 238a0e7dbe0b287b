#include "papers/bieri_examples.hpp"

#include <fmt/format.h>

#include <utility>

#include "hypercheb/core/error.hpp"
#include "hypercheb/polynomial/gauss.hpp"

namespace hypercheb::stochastic::bieri {
namespace {

using Point = Vector<double>;

/// factor · sin(πx₁ + phase₁) cos(3πx₂/2 + phase₂).
SmoothField::OnGrid wave(double factor, double phase1, double phase2) {
  return [=](const Vector<double>& x1, const Vector<double>& x2) {
    const Vector<double> along = factor * (pi<double>() * x1.array() + phase1).sin();
    const Vector<double> across = (1.5 * pi<double>() * x2.array() + phase2).cos();
    return Matrix<double>(along * across.transpose());
  };
}

}  // namespace

DiffusionProblem benchmark() {
  const double p = pi<double>();
  return {.coefficient = [](const Point& x) { return exp(x[0]); },
          .source =
              [p](const Point& x) {
                return p * exp(x[0]) * cos(1.5 * p * x[1]) *
                       (3.25 * p * sin(p * x[0]) - cos(p * x[0]));
              }};
}

SmoothField benchmark_solution() {
  const double p = pi<double>();
  return {wave(1, 0, 0), {wave(p, p / 2, 0), wave(1.5 * p, 0, p / 2)}};
}

Vector<double> amplitudes(int modes) {
  const KarhunenLoeve expansion({Kernel::gaussian}, Box<double>(2), modes);
  Vector<double> gamma = expansion.eigenvalues().cwiseSqrt();
  for (int m = 0; m < modes; ++m) gamma[m] *= expansion.sup_norm(m);
  return gamma;
}

TestIntegral uniform_integral(double offset, const Vector<double>& amplitudes) {
  const double least = offset - amplitudes.sum();
  if (!(least > 0)) {
    throw InputError(
        fmt::format("the coefficient can reach zero: the offset {} must be over {:.8g}", offset,
                    amplitudes.sum()));
  }
  // 1/a = ∫₀^∞ exp(−at) dt, and E exp(−γyt) = sinh(γt) / (γt). The panels double in length.
  const GaussRule<double> rule = gauss_legendre<double>(20);
  double exact = 0, lower = 0, length = 1 / offset;
  for (; lower * least < 40; lower += std::exchange(length, 2 * length)) {
    for (Index i = 0; i < rule.nodes.size(); ++i) {
      const double t = lower + length * (1 + rule.nodes[i]) / 2;
      double term = length / 2 * rule.weights[i] * exp(-least * t);
      for (const double gamma : amplitudes) {
        if (gamma > 0) term *= -std::expm1(-2 * gamma * t) / (2 * gamma * t);
      }
      exact += term;
    }
  }
  return {{[=](const Point& y) { return 1 / (offset + amplitudes.dot(y)); }, Threads::many}, exact};
}

TestIntegral normal_integral(const Vector<double>& amplitudes) {
  return {{[=](const Point& y) { return exp(-amplitudes.dot(y)); }, Threads::many},
          exp(amplitudes.squaredNorm() / 2)};
}

RandomDiffusionProblem example() {
  return {.data = {.coefficient = [](const Point& x) { return 8 + sin(pi<double>() * x.sum()); },
                   .source = [](const Point& x) { return 2 * exp(x[0] + 2 * x[1]); }}};
}

}  // namespace hypercheb::stochastic::bieri
