// Numbers and functions among the values of a problem file.
#pragma once

#include "files/toml_file.hpp"
#include "hypercheb/io/problem_file.hpp"

namespace hypercheb {

/// The table `let` of a file whose other keys may be `keys`.
template <Real T>
NamedConstants read_let(const TomlValue& file, const std::vector<std::string_view>& keys);

/// A finite number, or a formula with no variable.
template <Real T>
T read_constant(const TomlValue& value, const NamedConstants& constants);

/// The file, in which each string that is a key of `data` means that function.
template <Real T>
TomlValue with_data(TomlValue file, const NamedData<T>& data);

/// A plain number stays a number, and any other text without a meaning is a formula.
template <Real T>
Datum<T> read_datum(const TomlValue& value, int dim, const FormulaScope& scope);

}  // namespace hypercheb
