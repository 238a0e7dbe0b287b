#include "formula/special.hpp"

#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/digamma.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include "base/instantiate.hpp"

namespace hypercheb::formula {
namespace {

namespace math = boost::math;
namespace policies = math::policies;
using Op = Operation;

using Quiet = policies::policy<policies::domain_error<policies::ignore_error>,
                               policies::pole_error<policies::ignore_error>,
                               policies::overflow_error<policies::ignore_error>,
                               policies::rounding_error<policies::ignore_error>>;

/// Single precision borrows the code of double.
template <Real T>
using Working = std::conditional_t<std::same_as<T, float>, double, T>;

template <Real T>
using Limits = std::numeric_limits<T>;

/// Beyond it Γ and I overflow and K underflows, in every precision.
constexpr int overflowing_argument = 20'000;

template <Real T>
bool is_whole(const T& x) {
  using std::floor;
  return x == floor(x);
}

/// For 0 ≤ x ≤ ∞.
template <Real T>
T bessel_on_half_line(Op kind, const T& order, const T& x) {
  static const T endless = Limits<T>::infinity();
  if (x == 0 && kind == Op::bessel_y) return -endless;
  if (x == 0 && kind == Op::bessel_k) return endless;
  if (x == 0) return order == 0 ? 1 : 0;
  switch (kind) {
    case Op::bessel_j: return x == endless ? T(0) : math::cyl_bessel_j(order, x, Quiet());
    case Op::bessel_i:
      return x > overflowing_argument ? endless : math::cyl_bessel_i(order, x, Quiet());
    default: break;
  }
  if (kind == Op::bessel_k ? x > overflowing_argument : x == endless) return 0;
  // Beside the pole, an overflow inside a recurrence loses the sign or gives a NaN.
  if (kind == Op::bessel_k) {
    const T value = math::cyl_bessel_k(order, x, Quiet());
    return isfinite(value) ? value : endless;
  }
  const T value = math::cyl_neumann(order, x, Quiet());
  return isfinite(value) ? value : T(-endless);
}

}  // namespace

template <Real T>
T gamma_function(const T& x) {
  if (isnan(x)) return x;
  if (x > overflowing_argument || (x <= 0 && is_whole(x))) return Limits<T>::infinity();
  if (x < -overflowing_argument) return 0;
  return static_cast<T>(math::tgamma(Working<T>(x), Quiet()));
}

template <Real T>
T log_gamma(const T& x) {
  if (isnan(x)) return x;
  if (!isfinite(x) || (x <= 0 && is_whole(x))) return Limits<T>::infinity();
  return static_cast<T>(math::lgamma(Working<T>(x), Quiet()));
}

double digamma(double x) { return math::digamma(x, Quiet()); }

template <Real T>
T bessel(Operation kind, const T& order, const T& x) {
  const bool has_parity = (kind == Op::bessel_j || kind == Op::bessel_i) && is_whole(order);
  if (isnan(x) || !(order >= 0) || (x < 0 && !has_parity)) return Limits<T>::quiet_NaN();
  try {
    const auto value = static_cast<T>(bessel_on_half_line<Working<T>>(kind, order, abs(x)));
    return x < 0 && !is_whole<T>(order / 2) ? T(-value) : value;
  } catch (const math::evaluation_error&) {
    return Limits<T>::quiet_NaN();  // A series did not converge.
  }
}

#define INSTANTIATE(T)                 \
  template T gamma_function(const T&); \
  template T log_gamma(const T&);      \
  template T bessel(Operation, const T&, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::formula
