#pragma once

#include <functional>
#include <optional>

#include "hypercheb/poisson/hybrid.hpp"
#include "poisson/probes.hpp"

namespace hypercheb {

/// Gives the fit of the data of a face, or with no face that of the source.
template <Real T>
using DatumFits = std::function<Expansion<T>(std::optional<Face>)>;

/// It refers to its arguments.
template <Real T>
DatumFits<T> fits_by(const HybridRules<T>& rules, const Problem<T>& problem);

/// Makes each fit once, and keeps it.
template <Real T>
DatumFits<T> remembered(DatumFits<T> fits);

/// φ_k′(1)
template <Real T>
T end_slope(Basis basis, int k) {
  return basis == Basis::chebyshev ? T(k) * T(k) : T(k) * T(k + 1) / 2;
}

/// β(n) = ∫ f φ_n − ∫_Dirichlet g ∂φ_n/∂ν + ∫_other g φ_n, divided by the volume. The data is
/// replaced by its fits, which are integrated exactly.
template <Real T>
Vector<T> hybrid_load(const Problem<T>& problem, const DatumFits<T>& fits,
                      const BasisIntegrals<T>& integrals);

/// Throws an InputError if pure Neumann data misses compatibility by more than its fits explain.
template <Real T>
void require_compatible_fits(const Problem<T>& problem, const DatumFits<T>& fits);

}  // namespace hypercheb
