#pragma once

#include "formula/witnesses.hpp"

namespace hypercheb {

/// The witnesses of a formula, or of a field: at and around its features and check points, and on
/// its faces, where it may have a layer. Any other function has none.
template <Real T>
formula::Witnesses<T> witnesses_of(const Function<T>& f, const Vector<T>& lower,
                                   const Vector<T>& upper);

}  // namespace hypercheb
