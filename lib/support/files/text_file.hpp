// The one place where a user's text file is read and decoded.
#pragma once

#include <filesystem>
#include <string>

namespace hypercheb {

/// What becomes of bytes that are neither Unicode nor plausible as Windows-1252.
enum class UnknownBytes {
  mark,     ///< Each becomes U+FFFD, so that garbled words can be refused.
  respell,  ///< They are taken as Windows-1252 all the same, which keeps different words different.
};

/// To UTF-8 with \n line ends, from UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or
/// from Windows-1252. A wrong guess can only misspell words: numbers are ASCII in every code page.
std::string decode_text(std::string bytes, UnknownBytes unknown = UnknownBytes::mark);

/// Reads a file, or standard input for "-", then unpacks and decodes it; a FileError if it cannot.
std::string read_text(const std::filesystem::path& path);

}  // namespace hypercheb
