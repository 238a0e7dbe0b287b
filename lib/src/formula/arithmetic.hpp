// What each operation does. Constant folding and batch evaluation share these definitions.
#pragma once

#include <cmath>

#include "formula/operation.hpp"
#include "formula/special.hpp"
#include "hypercheb/core/real.hpp"

namespace hypercheb::formula {

/// Halves go away from zero. Boost's round throws on a NaN or an infinity.
template <Real T>
T nearest_integer(const T& a) {
  using std::round;
  return isfinite(a) ? T(round(a)) : a;
}

/// `result`, unless an operand is NaN: a comparison must not hide that a function is undefined.
/// Without libquadmath, erf, erfc and atan2 would hide it too.
template <Real T>
T if_ordered(const T& a, const T& b, const T& result) {
  return isnan(a) || isnan(b) ? a + b : result;
}

/// Calls use(f), where f(a) is the operation.
template <Real T, class Use>
void with_unary(Operation operation, const Use& use) {
  using std::acosh, std::asin, std::asinh, std::atan, std::atanh, std::cbrt, std::ceil, std::cosh,
      std::erf, std::erfc, std::expm1, std::floor, std::log10, std::log1p, std::log2, std::sinh,
      std::tan, std::tanh;
  switch (operation) {
    case Operation::negate: return use([](T a) -> T { return -a; });
    case Operation::abs: return use([](T a) -> T { return abs(a); });
    case Operation::sign: return use([](T a) -> T { return a > 0 ? T(1) : a < 0 ? T(-1) : a; });
    case Operation::floor: return use([](T a) -> T { return floor(a); });
    case Operation::ceil: return use([](T a) -> T { return ceil(a); });
    case Operation::round: return use([](T a) -> T { return nearest_integer(a); });
    case Operation::sqrt: return use([](T a) -> T { return sqrt(a); });
    case Operation::cbrt: return use([](T a) -> T { return cbrt(a); });
    case Operation::exp: return use([](T a) -> T { return exp(a); });
    case Operation::expm1: return use([](T a) -> T { return expm1(a); });
    case Operation::log: return use([](T a) -> T { return log(a); });
    case Operation::log1p: return use([](T a) -> T { return log1p(a); });
    case Operation::log2: return use([](T a) -> T { return log2(a); });
    case Operation::log10: return use([](T a) -> T { return log10(a); });
    case Operation::sin: return use([](T a) -> T { return sin(a); });
    case Operation::cos: return use([](T a) -> T { return cos(a); });
    case Operation::tan: return use([](T a) -> T { return tan(a); });
    case Operation::asin: return use([](T a) -> T { return asin(a); });
    case Operation::acos: return use([](T a) -> T { return acos(a); });
    case Operation::atan: return use([](T a) -> T { return atan(a); });
    case Operation::sinh: return use([](T a) -> T { return sinh(a); });
    case Operation::cosh: return use([](T a) -> T { return cosh(a); });
    case Operation::tanh: return use([](T a) -> T { return tanh(a); });
    case Operation::asinh: return use([](T a) -> T { return asinh(a); });
    case Operation::acosh: return use([](T a) -> T { return acosh(a); });
    case Operation::atanh: return use([](T a) -> T { return atanh(a); });
    case Operation::erf: return use([](T a) -> T { return isnan(a) ? a : erf(a); });
    case Operation::erfc: return use([](T a) -> T { return isnan(a) ? a : erfc(a); });
    case Operation::sinc: return use([](T a) -> T { return sinc(a); });
    case Operation::gamma: return use([](T a) -> T { return gamma_function(a); });
    case Operation::log_gamma: return use([](T a) -> T { return log_gamma(a); });
    default: return;
  }
}

/// Calls use(f), where f(a, b) is the operation.
template <Real T, class Use>
void with_binary(Operation operation, const Use& use) {
  using std::atan2, std::pow;
  switch (operation) {
    case Operation::add: return use([](T a, T b) -> T { return a + b; });
    case Operation::subtract: return use([](T a, T b) -> T { return a - b; });
    case Operation::multiply: return use([](T a, T b) -> T { return a * b; });
    case Operation::divide: return use([](T a, T b) -> T { return a / b; });
    case Operation::power: return use([](T a, T b) -> T { return pow(a, b); });
    case Operation::atan2: return use([](T a, T b) { return if_ordered<T>(a, b, atan2(a, b)); });
    case Operation::min: return use([](T a, T b) { return if_ordered(a, b, a < b ? a : b); });
    case Operation::max: return use([](T a, T b) { return if_ordered(a, b, a < b ? b : a); });
    case Operation::gate: return use([](T a, T b) -> T { return a == 0 ? T(0) : T(a * b); });
    case Operation::bessel_j:
    case Operation::bessel_y:
    case Operation::bessel_i:
    case Operation::bessel_k: return use([=](T a, T b) -> T { return bessel(operation, b, a); });
    case Operation::less: return use([](T a, T b) { return if_ordered(a, b, T(a < b)); });
    case Operation::less_equal: return use([](T a, T b) { return if_ordered(a, b, T(a <= b)); });
    case Operation::greater: return use([](T a, T b) { return if_ordered(a, b, T(a > b)); });
    case Operation::greater_equal: return use([](T a, T b) { return if_ordered(a, b, T(a >= b)); });
    case Operation::equal: return use([](T a, T b) { return if_ordered(a, b, T(a == b)); });
    case Operation::not_equal: return use([](T a, T b) { return if_ordered(a, b, T(a != b)); });
    default: return;
  }
}

}  // namespace hypercheb::formula
