#include "files/delimited.hpp"

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/text.hpp"

namespace hypercheb {
namespace {

bool starts_a_formula(std::string_view text) { return trim(text).find_first_of("=+-@\r") == 0; }

}  // namespace

void split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& fields) {
  fields.clear();
  bool quoted = false;
  for (std::size_t start = 0, i = 0; i <= line.size(); ++i) {
    if (i < line.size()) {
      if (line[i] == '"') quoted = !quoted;
      if (quoted || (line[i] != delimiter && !(delimiter == ' ' && line[i] == '\t'))) continue;
    }
    std::string_view field = trim(line.substr(start, i - start));
    start = i + 1;
    if (field.size() >= 2 && field.front() == '"' && field.back() == '"') {
      field = trim(field.substr(1, field.size() - 2));
    }
    if (!field.empty() || delimiter != ' ') fields.push_back(field);
  }
}

void split_fields(std::string_view line, char delimiter, std::vector<std::string_view>& fields) {
  split_cells(line, delimiter, fields);
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  fields.erase(fields.begin(), std::ranges::find_if_not(fields, &std::string_view::empty));
}

std::string plain_number(std::string_view field) {
  std::string text = replace_all(replace_all(std::string(field), "\u2212", "-"), "\u00A0", " ");
  std::replace(text.begin(), text.end(), ',', '.');
  std::replace_if(
      text.begin(), text.end(), [](char c) { return c == 'D' || c == 'd'; }, 'e');
  return std::string(trim(text));
}

template <Real T>
std::optional<T> parse_field(std::string_view field) {
  if (std::optional<T> plain = parse_real<T>(field)) return plain;
  return parse_real<T>(plain_number(field));
}

bool is_number(std::string_view field) { return parse_field<double>(field).has_value(); }

std::string csv_text(std::string_view text) {
  std::string field(text);
  if (starts_a_formula(text)) field.insert(0, 1, '\'');
  if (field.find_first_of(",;\"\n\r\t") == std::string::npos) return field;
  return '"' + replace_all(field, "\"", "\"\"") + '"';
}

std::string csv_header(const std::vector<std::string>& names) {
  std::string line;
  for (const std::string& name : names) line += (&name == names.data() ? "" : ",") + csv_text(name);
  return line;
}

std::string text_of_cell(std::string_view cell) {
  if (cell.starts_with('\'') && starts_a_formula(cell.substr(1))) cell.remove_prefix(1);
  return replace_all(std::string(cell), "\"\"", "\"");
}

template <Real T>
void append_rows(std::string& text, const Matrix<T>& numbers, char delimiter) {
  for (Index i = 0; i < numbers.rows(); ++i) {
    for (Index j = 0; j < numbers.cols(); ++j) {
      text += to_text(numbers(i, j));
      text += j + 1 < numbers.cols() ? delimiter : '\n';
    }
  }
}

#define INSTANTIATE(T)                                             \
  template void append_rows(std::string&, const Matrix<T>&, char); \
  template std::optional<T> parse_field(std::string_view);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
