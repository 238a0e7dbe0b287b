#pragma once

#include <filesystem>
#include <string>

#include "files/descriptor.hpp"

namespace hypercheb {

/// A file to read at any position. What comes through a pipe is first gathered in memory.
Descriptor open_for_random_access(const std::filesystem::path& path);

/// A whole file, not decoded.
std::string read_bytes(const std::filesystem::path& path);

/// Throws a FileError; `cause` is a value of errno.
[[noreturn]] void refuse_to_read(const std::filesystem::path& path, int cause);

}  // namespace hypercheb
