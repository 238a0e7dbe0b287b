// Bounds on the change in u when a datum changes by at most 1. Each is the maximum of a function
// of one variable that lies above that change, by the maximum principle.
#pragma once

#include <optional>

#include "poisson/probes.hpp"

namespace hypercheb::separated {

/// For a source, of one axis alone: the height of a parabola with −w″ = 1 that meets both ends. Its
/// inverse is below the axis's least eigenvalue. It is infinite between Neumann ends.
template <Real T>
T axis_sensitivity(const Problem<T>& problem, int axis);

/// `face` is empty for the source. For pure Neumann data, where the principle does not hold, the
/// result is the right order of size.
template <Real T>
T sensitivity(const Problem<T>& problem, std::optional<Face> face);

}  // namespace hypercheb::separated
