// Rounding in the statement of a problem, which no refinement can show.
#pragma once

#include <string>
#include <vector>

#include "poisson/inputs.hpp"

namespace hypercheb {

/// Warnings for a formula that cancels, and for a box that is narrow beside its distance from 0, if
/// either may cost more than the relative tolerance.
template <Real T>
std::vector<std::string> rounding_doubts(const Inputs<T>& inputs, double tolerance);

}  // namespace hypercheb
