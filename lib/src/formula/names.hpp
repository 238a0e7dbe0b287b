// The names of variables, and the rules for those that a user gives.
#pragma once

#include <optional>
#include <string_view>

#include "hypercheb/formula/formula.hpp"

namespace hypercheb::formula {

/// k for xk, x_k and xₖ; −1 if k is too large to hold.
std::optional<int> subscript_of(std::string_view name);

/// Throws an InputError for a scope that does not suit the dimension, or has a bad name.
void validate(const FormulaScope& scope, int dim);

}  // namespace hypercheb::formula
