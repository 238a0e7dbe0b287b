#pragma once

#include <string>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// Such as "(0.5, -1)", shortened in high dimension; for messages.
template <Real T>
std::string point_text(const Vector<T>& point);

}  // namespace hypercheb
