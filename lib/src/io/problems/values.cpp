#include "io/problems/values.hpp"

#include <fmt/format.h>

#include <algorithm>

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
NamedConstants read_let(const TomlValue& file, const std::vector<std::string_view>& keys) {
  const TomlValue* let = file.find("let");
  if (let == nullptr) return {};
  NamedConstants constants;
  for (const TomlValue& entry : let->entries()) {
    // In TOML, all that follows the line [let] is in that table.
    if (std::ranges::count(keys, entry.key) > 0) {
      entry.refuse(
          fmt::format("'{}' is a key of the problem; in a file put it above [let], and give a "
                      "constant another name",
                      entry.key));
    }
    constants.emplace_back(entry.key, entry.text());
    at_place(entry.place, [&] { return evaluate_constant<T>("0", constants); });
  }
  return constants;
}

template <Real T>
T read_constant(const TomlValue& value, const NamedConstants& constants) {
  if (const std::optional<T> number = plain_number<T>(value)) return *number;
  return at_place(value.place, [&] { return evaluate_constant<T>(value.text(), constants); });
}

template <Real T>
TomlValue with_data(TomlValue file, const NamedData<T>& data) {
  if (const auto found = data.find(file.scalar); found != data.end()) file.meaning = found->second;
  for (TomlValue& item : file.items) item = with_data(std::move(item), data);
  return file;
}

template <Real T>
Datum<T> read_datum(const TomlValue& value, int dim, const FormulaScope& scope) {
  if (const auto* given = std::any_cast<Datum<T>>(&value.meaning)) return *given;
  if (const std::optional<T> number = plain_number<T>(value)) return *number;
  return at_place(value.place, [&] { return Formula(value.text(), dim, scope); });
}

#define INSTANTIATE(T)                                                                         \
  template NamedConstants read_let<T>(const TomlValue&, const std::vector<std::string_view>&); \
  template T read_constant(const TomlValue&, const NamedConstants&);                           \
  template TomlValue with_data(TomlValue, const NamedData<T>&);                                \
  template Datum<T> read_datum(const TomlValue&, int, const FormulaScope&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
