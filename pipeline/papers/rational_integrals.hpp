// The one-dimensional integrals in exact arithmetic, as a yardstick for both floating-point routes.
#pragma once

#include "hypercheb/polynomial/integrals.hpp"

namespace hypercheb {

/// For each matrix, its largest error divided by its largest exact entry.
struct IntegralErrors {
  double mass;
  double stiffness;
};

template <Real T>
IntegralErrors errors_against_rationals(const ChebyshevIntegrals<T>& integrals);

}  // namespace hypercheb
