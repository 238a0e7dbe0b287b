// Poisson solutions on disk. hypercheb/io/file.hpp does the same for functions of every kind.
#pragma once

#include <filesystem>

#include "hypercheb/poisson/solution.hpp"

namespace hypercheb {

/// Saves a solution with its accuracy. It replaces the file whole or not at all.
template <Real T>
void save(const std::filesystem::path& path, const PoissonResult<T>& result);

/// Loads a solution of either method, with its accuracy. A damaged file is a FileError, and one of
/// another precision an InputError.
template <Real T>
Solution<T> load_solution(const std::filesystem::path& path);

}  // namespace hypercheb
