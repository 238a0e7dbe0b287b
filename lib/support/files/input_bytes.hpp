// The bytes of a user's file: from a path or standard input, and perhaps compressed.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace hypercheb {

/// What messages call a file: its path, or "standard input" for "-".
std::string input_name(const std::filesystem::path& path);

/// Reads a file, or standard input for "-", and unpacks it. A FileError if it cannot.
std::string read_input(const std::filesystem::path& path);

/// Expands gzip, within the memory budget; other bytes are returned as they are.
std::string unpacked(std::string bytes, const std::string& name);

/// Throws an InputError that names the format, if the bytes are of a known one that is not text.
void refuse_binary_format(std::string_view bytes, const std::string& name);

}  // namespace hypercheb
