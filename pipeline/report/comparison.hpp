// Whether two sets of results are the same, up to what rounding may change.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "study/cells.hpp"

namespace hypercheb::pipeline {

/// A cell passes if |a − b| ≤ atol + rtol·max(|a|, |b|). By default whole numbers must be equal,
/// others have rtol 1e-6, and the rules in reference-data/tolerances allow more to the cells that
/// they name. A field that is set here replaces that part of every default.
struct ToleranceOverride {
  std::optional<double> rtol, atol;
};

/// A line for each cell that moved, is missing from `second` or is extra in it.
std::vector<std::string> compare_cells(const Cells& first, const Cells& second,
                                       const ToleranceOverride& user = {});

}  // namespace hypercheb::pipeline
