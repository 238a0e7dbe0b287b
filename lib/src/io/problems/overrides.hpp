#pragma once

#include "base/settings.hpp"
#include "files/toml_file.hpp"
#include "hypercheb/io/problem_file.hpp"

namespace hypercheb {

/// Refuses an option that is not among `names`, or is given twice and cannot be repeated.
Settings settings_of(const Overrides& overrides, const std::vector<std::string_view>& names);

/// The entries of a table whose keys are axes or "all". Any other value is one for all.
std::vector<TomlValue> by_axis(TomlValue value);

/// Writes the option `let` into the table of that name. A constant that the file has keeps its
/// place in the order, so that those which use it follow the new value.
void set_constants(const Settings& settings, TomlValue& file);

/// The file of a Poisson problem, with the options written over it. So one reader serves both, and
/// a saved solution records its problem in one form.
TomlValue overridden(TomlValue file, const Overrides& overrides);

}  // namespace hypercheb
