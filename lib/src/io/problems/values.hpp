// Numbers and functions among the values of a problem file.
#pragma once

#include "files/toml_file.hpp"
#include "hypercheb/poisson/datum.hpp"

namespace hypercheb {

/// A finite number, or a formula with no variable.
template <Real T>
T read_constant(const TomlValue& value);

/// A plain number stays a number, and anything else is a formula.
template <Real T>
Datum<T> read_datum(const TomlValue& value, int dim, const FormulaScope& scope = {});

}  // namespace hypercheb
