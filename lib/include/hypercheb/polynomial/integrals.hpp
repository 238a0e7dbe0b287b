// The one-dimensional integrals from which every Galerkin matrix is made.
#pragma once

#include <string_view>

#include "hypercheb/core/binding.hpp"
#include "hypercheb/polynomial/basis.hpp"

namespace hypercheb {

enum class IntegralRoute {
  /// Closed forms, accurate to rounding at every degree.
  exact,
  /// Expand in powers of x, multiply, and integrate term by term. It loses about 0.75 digits per
  /// degree to cancellation, and is here to study that loss.
  monomial,
};

std::string_view name(IntegralRoute route);
IntegralRoute parse_integral_route(std::string_view text);

/// Both matrices have degree + 1 rows and columns, and vanish where k + j is odd.
template <Real T>
struct BasisIntegrals {
  Matrix<T> mass;       ///< s(k, j) = ∫ φ_k φ_j dx over [−1, 1]
  Matrix<T> stiffness;  ///< b(k, j) = ∫ φ_k′ φ_j′ dx over [−1, 1]
  Basis basis = Basis::chebyshev;
};

template <Real T>
BasisIntegrals<T> basis_integrals(Basis basis, int degree,
                                  IntegralRoute route = IntegralRoute::exact);

/// The same for the Chebyshev basis.
template <Real T>
using ChebyshevIntegrals = BasisIntegrals<T>;

template <Real T>
ChebyshevIntegrals<T> chebyshev_integrals(int degree, IntegralRoute route = IntegralRoute::exact) {
  return basis_integrals<T>(Basis::chebyshev, degree, route);
}

template <Real T>
struct detail::Binding<BasisIntegrals<T>> {
  static constexpr std::tuple members{&BasisIntegrals<T>::mass, &BasisIntegrals<T>::stiffness};
};

}  // namespace hypercheb
