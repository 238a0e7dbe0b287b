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

/// A cell that moved, or that only one of two sets has.
struct Change {
  CellKey key;
  std::optional<std::string> first, second;

  /// "moved", "missing" from the second, or "extra" in it.
  std::string_view word() const;
  std::string line() const;
};

std::vector<Change> compare_cells(const Cells& first, const Cells& second,
                                  const ToleranceOverride& user = {});

/// A list with an object for each.
std::string json_changes(const std::vector<Change>& changes);

}  // namespace hypercheb::pipeline
