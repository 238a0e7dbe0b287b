#pragma once

#include <string>
#include <string_view>

namespace hypercheb {

/// Any bytes as a string of JSON, which is one of TOML too.
std::string json_text(std::string_view text);

}  // namespace hypercheb
