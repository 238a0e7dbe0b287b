// A formula that shows marks of Python or MATLAB was written to their rules. A few forms mean one
// thing there and another here, and only the writer knows which was meant.
#pragma once

#include <string_view>

#include "formula/syntax.hpp"

namespace hypercheb::formula {

/// Throws an InputError at the first such form in the tree of `formula`.
void refuse_foreign_meanings(const Syntax& tree, std::string_view formula, int dim);

}  // namespace hypercheb::formula
