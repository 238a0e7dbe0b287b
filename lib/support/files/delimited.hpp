// Fields and numbers of delimited text, as spreadsheets and other programs write them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

/// Overwrites `fields`, trimmed and without their quotes; a doubled quote inside stays doubled.
/// The delimiter ' ' stands for any run of spaces and tabs.
void split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& fields);

/// The same, without the empty fields at both ends.
void split_fields(std::string_view line, char delimiter, std::vector<std::string_view>& fields);

/// Respells a decimal comma, Fortran's D exponent and a typeset minus sign.
std::string plain_number(std::string_view field);

/// As parse_real(), and also with those spellings.
template <Real T>
std::optional<T> parse_field(std::string_view field);

bool is_number(std::string_view field);

/// A CSV field that a spreadsheet will take as text, never as a formula.
std::string csv_text(std::string_view text);

/// Those fields, between commas.
std::string csv_header(const std::vector<std::string>& names);

/// The text that csv_text() made a cell of split_cells() from.
std::string text_of_cell(std::string_view cell);

/// Appends a line for each row, with every digit.
template <Real T>
void append_rows(std::string& text, const Matrix<T>& numbers, char delimiter);

}  // namespace hypercheb
