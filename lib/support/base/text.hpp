// What std::string lacks.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hypercheb {

std::string_view trim(std::string_view text);

/// Every piece between separators, empty ones too.
std::vector<std::string_view> split(std::string_view text, char separator);

std::string replace_all(std::string text, std::string_view from, std::string_view to);

/// Of ASCII letters only, whatever the locale.
std::string lower_case(std::string text);

/// For text of unknown encoding, such as an argument or a file's name: keeps what is UTF-8, and
/// takes any other byte as Latin-1.
std::string as_utf8(std::string_view bytes);

/// A user's text, cut to so many bytes and without control characters.
std::string printable(std::string_view text, std::size_t most);

}  // namespace hypercheb
