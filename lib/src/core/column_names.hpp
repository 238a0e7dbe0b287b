// What the words in a table of points mean: names of columns, units, and labels of rows.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace hypercheb {

/// A heading such as "Length [m]".
struct Heading {
  std::string key;   ///< The name in lower case, with x_1, x[1] and x(1) as x1.
  std::string unit;  ///< Perhaps empty.
};

Heading parse_heading(std::string_view text);

/// k, for the heading of a coordinate xk.
std::optional<int> coordinate_number(std::string_view heading);

/// Whether a heading is xk, x, y or z.
bool names_a_coordinate(std::string_view heading);

/// Whether a heading is one that programs and people give to the numbers of the rows.
bool names_an_index(std::string_view heading);

/// Whether the fields of a line are more likely units than names.
bool are_units(std::span<const std::string_view> fields);

/// Whether a cell is a word or a date, and not a mistyped, missing or failed number.
bool is_label(std::string_view cell);

}  // namespace hypercheb
