// The library names an option as `max_samples`, or with a value as `precision=quad`. This is how
// the shell spells it.
#pragma once

#include <string>
#include <string_view>

namespace hypercheb::pipeline {

/// "--max-degree" for "max_degree".
std::string flag_of(std::string_view name);

/// The message with each option that it names spelt as a flag.
std::string with_flags(std::string_view message);

}  // namespace hypercheb::pipeline
