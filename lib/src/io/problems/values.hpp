// Numbers and functions among the values of a problem file.
#pragma once

#include "files/toml_file.hpp"
#include "hypercheb/poisson/datum.hpp"

namespace hypercheb {

/// The table `let` of a file whose other keys may be `keys`.
template <Real T>
NamedConstants read_let(const TomlValue& file, const std::vector<std::string_view>& keys);

/// A finite number, or a formula with no variable.
template <Real T>
T read_constant(const TomlValue& value, const NamedConstants& constants);

/// A plain number stays a number, and anything else is a formula.
template <Real T>
Datum<T> read_datum(const TomlValue& value, int dim, const FormulaScope& scope);

}  // namespace hypercheb
