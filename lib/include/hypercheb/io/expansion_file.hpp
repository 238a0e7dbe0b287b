// Bare expansions on disk. hypercheb/io/file.hpp keeps a function's accuracy too.
#pragma once

#include <filesystem>

#include "hypercheb/approximation/expansion.hpp"

namespace hypercheb {

/// Saves an expansion. It replaces the file whole or not at all.
template <Real T>
void save(const std::filesystem::path& path, const Expansion<T>& expansion);

/// Loads the expansion of a fit, or of a solution of the hybrid method. A damaged file is a
/// FileError, and one of another precision an InputError.
template <Real T>
Expansion<T> load_expansion(const std::filesystem::path& path);

}  // namespace hypercheb
