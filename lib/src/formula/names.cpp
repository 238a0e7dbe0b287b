#include "formula/names.hpp"

#include <fmt/format.h>

#include <charconv>
#include <set>

#include "base/require.hpp"
#include "base/text.hpp"
#include "formula/scanner.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {

std::string to_text(const NamedConstants& constants) {
  std::string text;
  for (const auto& [name, value] : constants) {
    text += fmt::format("{}{}={}", text.empty() ? "" : ", ", name, value);
  }
  return text;
}

void require_user_name(std::string_view name, std::optional<int> axis) {
  const auto refuse = [&](std::string_view reason) {
    throw InputError(fmt::format("'{}' cannot name a {}: {}", printable(name, 40),
                                 axis ? "variable" : "constant", reason));
  };
  if (!formula::is_name(name)) {
    refuse("a name is a letter, and then letters, digits or _, such as E or k_2");
  }
  if (name == "Q" && !axis) refuse("it is the dimension; choose another name");
  if (const auto number = formula::subscript_of(name); number && (!axis || *number - 1 != *axis)) {
    refuse("x1, x2, ... are the axes in their order; choose another name");
  }
}

namespace formula {

/// Every formula reads them all.
constexpr std::size_t most_constants = 1000;

std::optional<int> subscript_of(std::string_view name) {
  if (!name.starts_with('x')) return {};
  const std::string plain = with_plain_digits(name);
  std::string_view word = plain;
  word.remove_prefix(word.starts_with("x_") ? 2 : 1);
  int number = -1;
  const char* end = word.data() + word.size();
  if (word.empty() || std::from_chars(word.data(), end, number).ptr != end) return {};
  return number;
}

void validate(const FormulaScope& scope, int dim) {
  if (scope.axis) require_axis(*scope.axis, dim);
  for (const int axis : scope.logarithmic_axes) require_axis(axis, dim);
  if (!scope.variables.empty() && std::ssize(scope.variables) != dim) {
    throw InputError(fmt::format("{} variables are named in dimension {}; name each axis, or none",
                                 scope.variables.size(), dim));
  }
  if (scope.constants.size() > most_constants) {
    throw LimitError(
        fmt::format("there are over {} constants; write some into the formulas", most_constants));
  }
  std::set<std::string_view> taken;
  const auto take = [&](std::string_view name, std::optional<int> axis) {
    require_user_name(name, axis);
    if (!taken.insert(name).second) {
      throw InputError(fmt::format("the name '{}' is given twice; keep one", printable(name, 40)));
    }
    if ((name == "t" && scope.has_time) || (name == "i" && scope.axis)) {
      throw InputError(fmt::format("'{}' is the {} here; choose another name", name,
                                   name == "t" ? "time" : "axis"));
    }
  };
  for (int axis = 0; axis < std::ssize(scope.variables); ++axis) take(scope.variables[axis], axis);
  for (const auto& [name, value] : scope.constants) take(name, {});
}

}  // namespace formula
}  // namespace hypercheb
