// The operations that a formula is made of.
#pragma once

#include <cstdint>

namespace hypercheb::formula {

// clang-format off
enum class Operation : std::uint8_t {
  constant, variable,
  // Of one operand.
  negate, abs, sign, floor, ceil, round, sqrt, cbrt, exp, expm1, log, log1p, log2, log10,
  sin, cos, tan, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh, erf, erfc,
  sinc, gamma, log_gamma,
  // Of two.
  add, subtract, multiply, divide, power, atan2, min, max,
  gate,  // a·b, but 0 if a is 0, whatever b is.
  bessel_j, bessel_y, bessel_i, bessel_k,  // Of the argument, and a constant order ≥ 0.
  less, less_equal, greater, greater_equal, equal, not_equal,
};
// clang-format on

constexpr int operand_count(Operation operation) {
  return operation < Operation::negate ? 0 : operation < Operation::add ? 1 : 2;
}

constexpr bool is_bessel(Operation operation) {
  return operation >= Operation::bessel_j && operation <= Operation::bessel_k;
}

constexpr bool is_comparison(Operation operation) { return operation >= Operation::less; }

}  // namespace hypercheb::formula
