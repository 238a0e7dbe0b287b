#include "papers/rational_integrals.hpp"

#include <boost/multiprecision/cpp_int.hpp>
#include <vector>

#include "base/instantiate.hpp"

namespace hypercheb {
namespace {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;
using Polynomial = std::vector<Integer>;

/// Numbers are compared as whole multiples of 2^−fraction_bits, far below the rounding of quad.
constexpr int fraction_bits = 200;

std::vector<Polynomial> chebyshev_in_powers(Index count) {
  std::vector<Polynomial> chebyshev(count, Polynomial(count));
  for (Index k = 0; k < count; ++k) {
    if (k < 2) chebyshev[k][k] = 1;
    for (Index p = 0; k >= 2 && p <= k; ++p) {
      chebyshev[k][p] = (p > 0 ? 2 * chebyshev[k - 1][p - 1] : Integer(0)) - chebyshev[k - 2][p];
    }
  }
  return chebyshev;
}

std::vector<Polynomial> derivatives(std::vector<Polynomial> polynomials) {
  for (Polynomial& polynomial : polynomials) {
    for (std::size_t p = 1; p < polynomial.size(); ++p) polynomial[p - 1] = p * polynomial[p];
    polynomial.back() = 0;
  }
  return polynomials;
}

template <Real T>
Integer in_fixed_point(T value) {
  using std::frexp, std::ldexp;
  Integer sum = 0;
  int exponent = 0;
  value = frexp(value, &exponent);
  for (int part = 0; part < 3; ++part) {
    value = ldexp(value, 50);
    const auto digits = static_cast<long long>(value);
    value -= static_cast<T>(digits);
    sum = sum * (Integer(1) << 50) + digits;
  }
  const int shift = exponent - 150 + fraction_bits;
  return shift >= 0 ? sum * (Integer(1) << shift) : sum / (Integer(1) << -shift);
}

/// Compares computed(k, j) with ∫ p_k p_j, summed term by term over a common denominator.
template <Real T>
double relative_error(const Matrix<T>& computed, const std::vector<Polynomial>& polynomials) {
  const Index count = computed.rows();
  Integer denominator = 1, largest_entry = 1, largest_error = 0;
  for (Index odd = 1; odd < 2 * count; odd += 2) denominator *= odd;
  for (Index k = 0; k < count; ++k) {
    Polynomial moments(count);  // denominator · ∫ p_k x^r
    for (Index r = 0; r < count; ++r) {
      for (Index p = r % 2; p < count; p += 2) {
        moments[r] += 2 * polynomials[k][p] * (denominator / (p + r + 1));
      }
    }
    for (Index j = 0; j < count; ++j) {
      if (!isfinite(computed(k, j))) return std::numeric_limits<double>::infinity();
      Integer numerator = 0;
      for (Index r = 0; r < count; ++r) numerator += polynomials[j][r] * moments[r];
      const Integer exact = numerator * (Integer(1) << fraction_bits) / denominator;
      largest_entry = std::max(largest_entry, abs(exact));
      largest_error = std::max(largest_error, abs(in_fixed_point(computed(k, j)) - exact));
    }
  }
  return static_cast<double>(largest_error) / static_cast<double>(largest_entry);
}

}  // namespace

template <Real T>
IntegralErrors errors_against_rationals(const ChebyshevIntegrals<T>& integrals) {
  const std::vector<Polynomial> chebyshev = chebyshev_in_powers(integrals.mass.rows());
  return {relative_error(integrals.mass, chebyshev),
          relative_error(integrals.stiffness, derivatives(chebyshev))};
}

#define INSTANTIATE(T) \
  template IntegralErrors errors_against_rationals(const ChebyshevIntegrals<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
