#pragma once

#include "files/toml_file.hpp"
#include "hypercheb/poisson/problem.hpp"

namespace hypercheb {

/// Reads the keys diffusion, drift, reaction, periodic and breakpoints.
template <Real T>
void read_operator(const TomlValue& file, const NamedConstants& constants, Problem<T>& problem);

}  // namespace hypercheb
