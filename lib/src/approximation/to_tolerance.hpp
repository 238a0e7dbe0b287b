#pragma once

#include "hypercheb/approximation/fit.hpp"

namespace hypercheb {

/// A fit that chooses its own form and basis.
template <Real T>
Field<T> fit_to_tolerance(const Function<T>& f, const Box<T>& box, const FitOptions<T>& options);

}  // namespace hypercheb
