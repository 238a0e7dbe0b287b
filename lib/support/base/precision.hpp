// The one switch from a precision, known at run time, to a scalar type.
#pragma once

#include "hypercheb/core/error.hpp"
#include "hypercheb/core/quad.hpp"

namespace hypercheb {

#if HYPERCHEB_HAS_QUAD
using Widest = quad;
#else
using Widest = double;
#endif

inline void require_available(Precision precision) {
  if (precision == Precision::binary128 && HYPERCHEB_HAS_QUAD == 0) {
    throw InputError(
        "this build has no quad precision; rebuild after `meson configure build -Dquad=enabled`");
  }
}

/// Returns action.operator()<T>(), as for the lambda [&]<Real T>() { … }.
template <class Action>
auto with_precision(Precision precision, const Action& action) {
  require_available(precision);
#if HYPERCHEB_HAS_QUAD
  if (precision == Precision::binary128) return action.template operator()<quad>();
#endif
  if (precision == Precision::binary32) return action.template operator()<float>();
  return action.template operator()<double>();
}

}  // namespace hypercheb
