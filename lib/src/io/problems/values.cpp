#include "io/problems/values.hpp"

#include <fmt/format.h>

#include "base/instantiate.hpp"
#include "base/text.hpp"
#include "files/places.hpp"

namespace hypercheb {
namespace {

/// Empty unless the value is a plain number.
template <Real T>
std::optional<T> plain_number(const TomlValue& value) {
  std::optional<T> number = parse_real<T>(trim(value.text()));
  if (number && !isfinite(*number)) {
    value.refuse(fmt::format("'{}' is {}; it must be finite", value.key, to_text(*number)));
  }
  return number;
}

}  // namespace

template <Real T>
T read_constant(const TomlValue& value) {
  if (const std::optional<T> number = plain_number<T>(value)) return *number;
  return at_place(value.place, [&] { return evaluate_constant<T>(value.text()); });
}

template <Real T>
Datum<T> read_datum(const TomlValue& value, int dim, const FormulaScope& scope) {
  if (const std::optional<T> number = plain_number<T>(value)) return *number;
  return at_place(value.place, [&] { return Formula(value.text(), dim, scope); });
}

#define INSTANTIATE(T)                        \
  template T read_constant(const TomlValue&); \
  template Datum<T> read_datum(const TomlValue&, int, const FormulaScope&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
