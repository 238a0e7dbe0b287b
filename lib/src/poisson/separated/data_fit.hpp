// Interpolation of a datum that has no known structure.
#pragma once

#include <optional>

#include "approximation/adaptive/adaptation.hpp"
#include "poisson/probes.hpp"
#include "poisson/separated/discretisation.hpp"

namespace hypercheb::separated {

/// f is a function of all the coordinates, and the fit is on `face`, if one is given. The options
/// must have a budget.
template <Real T>
Adapted<T> fit_datum(const Function<T>& f, const Problem<T>& problem, std::optional<Face> face,
                     const AdaptiveOptions<T>& options);

/// The same on nodes that were chosen before.
template <Real T>
Expansion<T> fit_datum_as(const Function<T>& f, const Box<T>& box, std::optional<Face> face,
                          const DataFit& earlier);

}  // namespace hypercheb::separated
