// A function that a user types, such as "exp(-sum(i, x[i]^2))". docs/formulas.md has the language.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "hypercheb/core/function.hpp"

namespace hypercheb {

/// What a formula may name besides the coordinates. A loop's counter hides either name.
struct FormulaScope {
  std::optional<int> axis = {};  ///< `i` is this axis, which the formula counts from 1.
  bool has_time = false;         ///< `t` is one more coordinate of each point, the last.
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

}  // namespace hypercheb
