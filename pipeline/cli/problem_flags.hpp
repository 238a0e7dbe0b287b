#pragma once

#include "base/settings.hpp"
#include "files/toml_file.hpp"

namespace hypercheb::pipeline {

/// The problem file named by `input`, if any, with the flags written over it. So one reader serves
/// both, and a saved solution records its problem in one form.
TomlValue problem_from_flags(const Settings& settings);

}  // namespace hypercheb::pipeline
