#pragma once

#include "hypercheb/approximation/fit.hpp"
#include "polynomial/measure.hpp"

namespace hypercheb::weighted {

/// Fits a function of inner coordinates under measures that are not all uniform, as a chaos or a
/// train. `names` are for messages.
template <Real T>
Field<T> inner_fit(const Function<T>& f, const Measures<T>& measures,
                   const std::vector<std::string>& names, const FitOptions<T>& options);

}  // namespace hypercheb::weighted
