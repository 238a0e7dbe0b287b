// Interpolation of a datum that has no known structure.
#pragma once

#include <optional>

#include "hypercheb/approximation/adaptive.hpp"
#include "poisson/probes.hpp"

namespace hypercheb::separated {

template <Real T>
struct DataFit {
  AdaptiveFit<T> fit;

  /// The error as u feels it. Up to three dimensions Green's function is square integrable, so for
  /// a source a few times the root mean square serves; otherwise this is the largest error.
  T felt_error;
};

/// Adaptive interpolation. In two or three variables, a function that needs many samples needs most
/// of a tensor grid, where cosine transforms are faster and round less; so it moves to such grids.
/// f is a function of all the coordinates, and the fit is on `face`, if one is given. The options
/// must have a budget.
template <Real T>
DataFit<T> fit_datum(const Function<T>& f, const Problem<T>& problem, std::optional<Face> face,
                     const AdaptiveOptions<T>& options);

}  // namespace hypercheb::separated
