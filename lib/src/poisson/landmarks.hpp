// Where the formulas of a problem have their peaks and edges. In many dimensions u may be
// negligible at every fixed probe, and large only there.
#pragma once

#include "formula/witnesses.hpp"
#include "poisson/inputs.hpp"

namespace hypercheb {

/// Of f on a face, or on the whole box. The points have all dim coordinates.
template <Real T>
formula::Witnesses<T> witnesses_on(const Function<T>& f, const Box<T>& box,
                                   std::optional<Face> face);

/// A few dozen points (count × dim) at most: features of the source, and of the data on the faces.
/// If any input depends on the time, they all have that coordinate too.
template <Real T>
Matrix<T> landmarks(const Inputs<T>& inputs);

}  // namespace hypercheb
