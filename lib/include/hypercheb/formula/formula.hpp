// A function that a user types, such as "exp(-sum(i, x[i]^2))". docs/formulas.md has the language.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "hypercheb/core/function.hpp"

namespace hypercheb {

/// Names, each with a formula for its value, which has no variable and may use the earlier names.
/// The values are read in the working precision.
using NamedConstants = std::vector<std::pair<std::string, std::string>>;

/// "a=1, b=2*a", as a provenance records them.
std::string to_text(const NamedConstants& constants);

/// Throws an InputError unless `name` can be that of a constant or, with an axis, of its variable.
/// It must be one word, and not the x1, x2, … of another axis. Only a variable may be called Q.
void require_user_name(std::string_view name, std::optional<int> axis = {});

/// What a formula may name besides x1, x2, … and x[k]. A user's name hides a built-in function or
/// constant, and x, y or z. A loop's counter hides `i`, `t` or a constant.
struct FormulaScope {
  std::optional<int> axis = {};  ///< `i` is this axis, which the formula counts from 1.
  bool has_time = false;         ///< `t` is one more coordinate of each point, the last.

  std::vector<std::string> variables = {};  ///< None, or a name for each axis.
  NamedConstants constants = {};

  /// A point holds the logarithm of each of these variables. Axes count from 0.
  std::vector<int> logarithmic_axes = {};
};

class Formula {
 public:
  /// Throws an InputError, or a LimitError if the formula is too long, deep or large. The message
  /// shows the formula with a mark under the place.
  Formula(std::string_view text, int dim);
  Formula(std::string_view text, int dim, const FormulaScope& scope);

  const std::string& text() const { return text_; }
  int dim() const { return dim_; }

  /// It has the time only if the formula depends on it.
  const FormulaScope& scope() const { return scope_; }

  /// Compiles the formula, reading its numbers in T. The result may be called from many threads.
  template <Real T>
  Function<T> function() const;

 private:
  std::string text_;
  int dim_;
  FormulaScope scope_;
};

/// The value of a formula with no variable, such as "-pi/2". It must be finite.
template <Real T>
T evaluate_constant(std::string_view text);
template <Real T>
T evaluate_constant(std::string_view text, const NamedConstants& constants);

}  // namespace hypercheb
