// The functions that a formula may call, under their names here, in NumPy, SciPy and MATLAB.
#pragma once

#include <string_view>
#include <vector>

#include "formula/operation.hpp"

namespace hypercheb::formula {

struct Builtin {
  std::string_view name;
  Operation operation = Operation::constant;

  /// If it is no operation: a formula in its arguments, which are a, b and c.
  std::string_view definition = {};
  int arity = operand_count(operation);
};

/// A name as typed, such as np.sin. The module is empty if there is none.
struct QualifiedName {
  explicit QualifiedName(std::string_view typed);

  std::string_view module, word;

  bool has_known_module() const;
  bool is_of_numpy() const { return !module.empty() && module != "math"; }
};

/// Null if there is none. NumPy's meaning of a name comes first under its modules and SciPy's.
const Builtin* find_builtin(const QualifiedName& name);

/// One for each function, without its other spellings.
std::vector<std::string_view> builtin_names();

}  // namespace hypercheb::formula
