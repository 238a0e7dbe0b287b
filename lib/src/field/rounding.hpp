// The check of rounding: a result is computed again, with the same choices, in a wider precision.
#pragma once

#include <functional>
#include <type_traits>

#include "base/precision.hpp"
#include "hypercheb/field/field.hpp"

namespace hypercheb {

/// The next higher precision, or T itself if there is none.
template <Real T>
using Wider = std::conditional_t<std::same_as<T, float>, double, Widest>;

template <Real T>
void require_wider() {
  if (!std::same_as<T, Wider<T>>) return;
  throw InputError(
      std::same_as<T, double>
          ? "`check_rounding` repeats double in quad, which this build lacks; drop it"
          : "`check_rounding` needs a higher precision, and quad is the highest; drop it");
}

/// With no tolerance to meet, a result with a larger relative error than this is poor.
inline constexpr double poor_error = 1e-4;

/// Records the distance of f from its repetition, as `measure` finds it. If the estimate missed
/// that much, it is raised, and the tolerance is judged again. Data that only the repetition
/// refuses costs a warning, and not f.
template <Real T>
Field<T> with_rounding_error(const Field<T>& f, const std::function<T()>& measure);

/// The same for the distance at points (count × dim).
template <Real T>
Field<T> with_rounding_error(const Field<T>& f, const std::function<Field<Wider<T>>()>& repeat,
                             const Matrix<T>& points);

}  // namespace hypercheb
