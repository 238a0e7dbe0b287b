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
  // Of two.
  add, subtract, multiply, divide, power, atan2, min, max,
  less, less_equal, greater, greater_equal, equal, not_equal,
};
// clang-format on

constexpr int operand_count(Operation operation) {
  return operation < Operation::negate ? 0 : operation < Operation::add ? 1 : 2;
}

constexpr bool is_comparison(Operation operation) { return operation >= Operation::less; }

}  // namespace hypercheb::formula
