// The one place where a user's text file is read and decoded.
#pragma once

#include <filesystem>
#include <string>

namespace hypercheb {

/// To UTF-8 with \n line ends, from UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
/// Other bytes are taken as Windows-1252, which can only misspell words: numbers are ASCII in all.
std::string decode_text(std::string bytes);

/// Reads and decodes; a FileError if it cannot.
std::string read_text(const std::filesystem::path& path);

/// Throws a FileError, with the cause, unless the file can be opened for reading.
void require_readable(const std::filesystem::path& path);

}  // namespace hypercheb
