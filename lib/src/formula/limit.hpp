#pragma once

#include <optional>

#include "formula/compiled.hpp"

namespace hypercheb::formula {

/// The limit of f as a point is approached from inside the box, if it has one there: that of
/// sin(x)/x at 0. It is found by extrapolation along one line.
template <Real T>
std::optional<T> limit_at(const Compiled<T>& f, const Box<T>& box, const Vector<T>& point);

}  // namespace hypercheb::formula
