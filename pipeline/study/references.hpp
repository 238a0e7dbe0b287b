// The places where a study's text, its columns and its figures name what is measured.
#pragma once

#include <optional>
#include <string_view>

#include "study/cells.hpp"
#include "study/study.hpp"

namespace hypercheb::pipeline {

/// {{table; case; quantity}} or {{table; case; quantity; digits}} in a text.
struct Reference {
  std::size_t start, length;
  CellKey key;
  std::optional<int> digits;
};

std::optional<Reference> next_reference(std::string_view text, std::size_t from);

/// As a reference's quantity: the root mean square of log₁₀(ours / printed), over the cells whose
/// cases have the reference's keys.
inline constexpr std::string_view misfit_name = "rms_log_ratio";

/// Throws an InputError for a name that no case can yield. The cases must have been planned.
void check_references(const Study& study);

}  // namespace hypercheb::pipeline
