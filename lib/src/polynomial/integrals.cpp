#include "hypercheb/polynomial/integrals.hpp"

#include <fmt/format.h>

#include <array>
#include <vector>

#include "base/instantiate.hpp"
#include "base/names.hpp"
#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "polynomial/recurrence.hpp"

namespace hypercheb {
namespace {

constexpr std::array<std::string_view, 2> route_names{"exact", "monomial"};

/// The route costs degree⁴, and has lost every digit of quad long before this.
constexpr int max_monomial_degree = 256;

/// s(k, j) = 1/(1 − (k+j)²) + 1/(1 − (k−j)²), and b(k, j) = 2kj Σ 1/r over odd r in (|k−j|, k+j).
/// Along a diagonal that sum gains one term a step.
template <Real T>
void fill_chebyshev(BasisIntegrals<T>& integrals, int degree) {
  for (int difference = 0; difference <= degree; difference += 2) {
    T harmonic = 0;
    for (int j = 0, k = difference; k <= degree; ++j, ++k) {
      integrals.mass(k, j) = integrals.mass(j, k) =
          1 / (1 - T(k + j) * T(k + j)) + 1 / (1 - T(difference) * T(difference));
      integrals.stiffness(k, j) = integrals.stiffness(j, k) = 2 * T(k) * T(j) * harmonic;
      harmonic += 1 / T(k + j + 1);
    }
  }
}

/// s(k, k) = 2/(2k + 1), and b(k, j) = j(j + 1) for j ≤ k.
template <Real T>
void fill_legendre(BasisIntegrals<T>& integrals, int degree) {
  for (int k = 0; k <= degree; ++k) {
    integrals.mass(k, k) = 2 / T(2 * k + 1);
    for (int j = k % 2; j <= k; j += 2) {
      integrals.stiffness(k, j) = integrals.stiffness(j, k) = T(j) * T(j + 1);
    }
  }
}

/// Column k holds φ_k in powers of x.
template <Real T>
Matrix<T> power_coefficients(Basis basis, int degree) {
  const Recurrence<T> recurrence(basis, degree);
  Matrix<T> powers = Matrix<T>::Identity(degree + 1, degree + 1);
  for (int k = 2; k <= degree; ++k) {
    const auto& step = recurrence.step(k - 1);
    for (int p = 0; p <= k; ++p) {
      powers(p, k) =
          (p > 0 ? step.scale * powers(p - 1, k - 1) : T(0)) - step.previous * powers(p, k - 2);
    }
  }
  return powers;
}

/// ∫ of the product of columns k and j, which have the same parity and degrees k − drop, j − drop.
template <Real T>
T integrate_product(const Matrix<T>& powers, int k, int j, int drop) {
  std::vector<T> product(k + j + 1);
  for (int p = k - drop; p >= 0; p -= 2) {
    for (int r = j - drop; r >= 0; r -= 2) product[p + r] += powers(p, k) * powers(r, j);
  }
  T sum = 0;
  for (int p = 0; p <= k + j; p += 2) sum += 2 * product[p] / T(p + 1);
  return sum;
}

template <Real T>
void fill_monomial(BasisIntegrals<T>& integrals, int degree) {
  const Matrix<T> powers = power_coefficients<T>(integrals.basis, degree);
  Matrix<T> derivatives = Matrix<T>::Zero(degree + 1, degree + 1);
  for (int k = 1; k <= degree; ++k) {
    for (int p = 1; p <= k; ++p) derivatives(p - 1, k) = T(p) * powers(p, k);
  }
  for (int k = 0; k <= degree; ++k) {
    for (int j = k % 2; j <= k; j += 2) {
      integrals.mass(k, j) = integrals.mass(j, k) = integrate_product(powers, k, j, 0);
      integrals.stiffness(k, j) = integrals.stiffness(j, k) =
          integrate_product(derivatives, k, j, 1);
    }
  }
}

}  // namespace

std::string_view name(IntegralRoute route) {
  return route_names.at(static_cast<std::size_t>(route));
}

IntegralRoute parse_integral_route(std::string_view text) {
  return parse_name<IntegralRoute>("route for the integrals", text, route_names);
}

template <Real T>
BasisIntegrals<T> basis_integrals(Basis basis, int degree, IntegralRoute route) {
  require_at_least("the degree", degree, 0);
  if (route == IntegralRoute::monomial && degree > max_monomial_degree) {
    throw LimitError(fmt::format("monomial integrals stop at degree {}, not {}; use the exact ones",
                                 max_monomial_degree, degree));
  }
  require_memory(2 * std::pow(degree + 1.0, 2) * sizeof(T),
                 fmt::format("the table of integrals to degree {}", degree), "cap the degree");
  const auto zero = Matrix<T>::Zero(degree + 1, degree + 1);
  BasisIntegrals<T> integrals{zero, zero, basis};
  if (route == IntegralRoute::monomial) {
    fill_monomial(integrals, degree);
  } else if (basis == Basis::chebyshev) {
    fill_chebyshev(integrals, degree);
  } else {
    fill_legendre(integrals, degree);
  }
  return integrals;
}

#define INSTANTIATE(T) template BasisIntegrals<T> basis_integrals(Basis, int, IntegralRoute);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
