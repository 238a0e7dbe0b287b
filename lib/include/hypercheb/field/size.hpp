#pragma once

#include <optional>

#include "hypercheb/field/field.hpp"

namespace hypercheb {

/// The coefficients of a sparse fit, or the numbers that a train stores. It is empty for any other
/// form of function.
template <Real T>
std::optional<Index> size_of(const Field<T>& f);

}  // namespace hypercheb
