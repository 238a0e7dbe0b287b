#include "io/tables/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "base/require.hpp"
#include "base/text.hpp"
#include "core/column_names.hpp"
#include "files/delimited.hpp"
#include "hypercheb/core/error.hpp"
#include "io/tables/table_header.hpp"

namespace hypercheb {
namespace {

constexpr std::size_t sampled_lines = 200;
constexpr std::size_t longest_line = 10'000'000;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool are_numbers(const Fields& fields) { return std::ranges::all_of(fields, is_number); }
bool is_filled(std::string_view cell) { return !cell.empty(); }

/// The number of cells up to the last that is not empty.
Index filled_width(const Fields& cells) {
  return cells.rend() - std::find_if(cells.rbegin(), cells.rend(), is_filled);
}

std::span<const Line> sample_of(std::span<const Line> lines) {
  return lines.last(std::min(lines.size(), sampled_lines));
}

/// The lines that hold more than delimiters, comments and the fence of a pasted block.
std::vector<Line> content_lines(std::string_view text, const std::string& source) {
  require_memory(3 * static_cast<double>(std::ranges::count(text, '\n')) * sizeof(Line),
                 "the table in " + source, "split the file");
  std::vector<Line> lines;
  Index number = 0;
  for (std::string_view line : split(text, '\n')) {
    ++number;
    if (line.size() > longest_line) {
      throw LimitError(fmt::format("{}, line {} is over 10 MB long; give one row for each point",
                                   source, number));
    }
    line = without_comment(line);
    if (line.find_first_not_of(" \t,;\"`") != line.npos) lines.push_back({line, number});
  }
  return lines;
}

/// The first of `delimiters` under which the fields of the lines score most, if any scores.
template <class Score>
std::optional<char> best_delimiter(std::span<const Line> lines, std::string_view delimiters,
                                   const Score& score) {
  std::optional<char> best;
  Index most = 0;
  Fields fields;
  for (const char delimiter : delimiters) {
    Index sum = 0;
    for (const Line& line : lines) {
      split_fields(line.text, delimiter, fields);
      sum += score(fields);
    }
    if (sum > most) best = delimiter;
    most = std::max(most, sum);
  }
  return best;
}

/// Whether lines such as "0,1" have a header such as ",x1", ",0" or "run,x1", unlike "Length, m".
bool has_header_with_comma(std::span<const Line> lines) {
  const auto first = std::ranges::find_if(
      lines, [](const Line& line) { return line.text != ",0" && is_number(trim(line.text)); });
  if (first == lines.begin() || first == lines.end()) return false;
  const std::string_view header = first[-1].text;
  Fields names;
  split_cells(header, ',', names);
  return names.size() == 2 && !names[1].empty() && header.find(", ") == header.npos;
}

/// The delimiter under which most lines of a sample are all numbers. On a tie the comma is one,
/// unless a single column is expected. If every row has a word, it is the one that finds numbers.
char find_delimiter(std::span<const Line> lines, int columns) {
  const std::span<const Line> sample = sample_of(lines);
  const bool is_single = columns == 1 && !has_header_with_comma(lines);
  const auto numbers = [](const Fields& fields) {
    return std::ranges::count_if(fields, is_number);
  };
  std::optional<char> best = best_delimiter(sample, is_single ? ";,\t " : ",;\t ", are_numbers);
  if (!best) best = best_delimiter(sample, ";\t", numbers);
  if (!best) best = best_delimiter(sample, ", ", numbers);
  return best.value_or(',');
}

/// Whether a field starts as a number does, and is not a unit such as 1/s.
bool may_be_mistyped(std::string_view field) {
  if (field.starts_with("1/") && field.size() > 2 && !is_digit(field[2])) return false;
  return field.find_first_of("0123456789#") < (field.starts_with('-') ? 2 : 1);
}

/// Such as 1,234, whose comma may mark thousands.
bool may_group_thousands(std::string_view field) {
  if (field.starts_with('-') || field.starts_with('+')) field.remove_prefix(1);
  const std::size_t comma = field.find(',');
  return comma >= 1 && comma <= 3 && field.size() == comma + 4 && field[0] != '0' &&
         is_digit(field[comma + 2]) && is_digit(field[comma + 3]);
}

}  // namespace

TableLayout::TableLayout(std::string_view text, std::string source, int expected_columns)
    : source_(std::move(source)),
      lines_(content_lines(text, source_)),
      rows_(lines_),
      delimiter_(find_delimiter(lines_, expected_columns)) {
  skip_to_first_row();
  if (delimiter_ == '\t' && is_indented()) delimiter_ = ' ';
  skip_tasmanian_size();
  skip_numbered_header();
  count_columns();
  if (header_.empty()) read_header(text);
  if (delimiter_ != ',' || text.find('"') != text.npos) check_decimal_marks();
}

void TableLayout::split_row(Index row, Fields& cells) const {
  split_cells(rows_[row].text, delimiter_, cells);
  const Index width = std::max(filled_width(cells), std::min(std::ssize(cells), columns_));
  if (width != columns_) {
    refuse(rows_[row],
           fmt::format("this row has {} columns, but line {} has {}; every row needs the same",
                       width, rows_[0].number, columns_));
  }
  cells.resize(columns_);
}

Fields TableLayout::fields(const Line& line) const {
  Fields found;
  split_fields(line.text, delimiter_, found);
  return found;
}

Fields TableLayout::cells(const Line& line) const {
  Fields found;
  split_cells(line.text, delimiter_, found);
  return found;
}

void TableLayout::refuse(const Line& line, std::string_view cause) const {
  throw InputError(fmt::format("{}, line {}: {}", source_, line.number, cause));
}

/// A first row with a slip in it must not pass for a title or a header.
bool TableLayout::is_row(const Line& line) const {
  const Fields found = fields(line), last = fields(rows_.back());
  const auto numbers = std::ranges::count_if(found, is_number);
  if (2 * numbers > std::ssize(found)) return true;
  if (found.size() != last.size()) return false;
  if (numbers == 0) {
    return found.size() > 1 ? std::ranges::count_if(found, may_be_mistyped) > 1
                            : may_be_mistyped(found[0]);
  }
  return delimiter_ != ' ' || may_be_mistyped(found[0]) ||
         std::ranges::equal(found, last, {}, is_number, is_number);
}

void TableLayout::skip_to_first_row() {
  const auto first = std::ranges::find_if(rows_, [&](const Line& line) { return is_row(line); });
  if (first != rows_.end()) {
    rows_ = {first, rows_.end()};
  } else if (rows_.size() > 1) {
    refuse(rows_.back(), fmt::format("'{}' is not a row of numbers, nor is any line above it",
                                     printable(rows_.back().text, 40)));
  } else {
    throw InputError(
        fmt::format("{} has no rows of numbers; give one row for each point", source_));
  }
}

/// Whether the rows are numbers that only differ in the tabs before them.
bool TableLayout::is_indented() const {
  const auto indent = [](const Line& line) { return line.text.find_first_not_of('\t'); };
  const auto is_indented_alike = [&](const Line& line) { return indent(line) == indent(rows_[0]); };
  return !std::ranges::all_of(rows_, is_indented_alike) &&
         std::ranges::all_of(rows_, [&](const Line& line) {
           const Fields found = fields(line);
           return found.size() == fields(rows_[0]).size() && are_numbers(found);
         });
}

/// Tasmanian starts a matrix with the line "rows columns".
void TableLayout::skip_tasmanian_size() {
  const Fields size = fields(rows_[0]);
  if (delimiter_ != ' ' || size.size() != 2 || rows_.size() < 2) return;
  const std::size_t columns = fields(rows_[1]).size();
  if (size[1] != std::to_string(columns)) return;
  if (size[0] == std::to_string(rows_.size() - 1)) {
    if (columns == 2) {
      notes_.push_back(fmt::format(
          "{}, line {} was taken as the size of the table, {} rows of 2 columns; if it is a row, "
          "write it as {}.0 2",
          source_, rows_[0].number, size[0], size[0]));
    }
    rows_ = rows_.subspan(1);
  } else if (columns != 2) {
    refuse(rows_[0], fmt::format("this announces {} rows, but {} follow; the file may be cut short",
                                 printable(size[0], 40), rows_.size() - 1));
  }
}

/// pandas heads columns that have no names 0, 1, …, after an empty cell if it writes its index.
void TableLayout::skip_numbered_header() {
  const Fields names = fields(rows_[0]);
  if (rows_.size() < 2 || rows_.data() != lines_.data()) return;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (names[k] != std::to_string(k)) return;
  }
  const Fields first = cells(rows_[0]);
  if (first.size() == names.size() + 1 && first[0].empty() && is_filled(cells(rows_[1])[0])) {
    header_.assign(first.size(), "");
    header_[0] = "index";
    rows_ = rows_.subspan(1);
  } else if (names.size() > 2 && rows_[1].text.find('.') != std::string_view::npos) {
    notes_.push_back(fmt::format("{}, line {} was taken as a row; remove it if it is a header",
                                 source_, rows_[0].number));
  }
}

/// The empty cells that end the first row are columns if later rows, or a header, fill them.
void TableLayout::count_columns() {
  const Fields first = cells(rows_[0]);
  columns_ = filled_width(first);
  if (columns_ < std::ssize(first)) {
    for (const Line& line : rows_) columns_ = std::max(columns_, filled_width(cells(line)));
    columns_ = std::min(columns_, std::ssize(first));
  }
  if (!header_.empty()) header_.resize(columns_);
  if (delimiter_ == ' ' || rows_.data() == lines_.data()) return;
  const Line& above = rows_.data()[-1];
  if (const Index named = std::ssize(fields(above)); named > std::ssize(first)) {
    refuse(above,
           fmt::format("this header has {} columns, but the rows have {}; is a column empty?",
                       named, columns_));
  }
  if (header_.empty()) {
    columns_ = std::clamp(filled_width(cells(above)), columns_, std::ssize(first));
  }
}

void TableLayout::read_header(std::string_view text) {
  const Fields first = cells(rows_[0]);
  header_ = find_header(text.substr(0, rows_[0].text.data() - text.data()), delimiter_, columns_,
                        std::ranges::find_if(first, is_filled) - first.begin());
}

/// A comma inside a number is a decimal mark only if nothing suggests that it marks thousands.
void TableLayout::check_decimal_marks() const {
  const auto has_comma = [](const Line& line) { return line.text.find(',') != line.text.npos; };
  if (std::ranges::none_of(rows_, has_comma)) return;
  const Line* with_comma = nullptr;
  bool has_point = false, surely_decimal = delimiter_ == ';';
  Fields found;
  for (const Line& line : rows_) {
    split_fields(line.text, delimiter_, found);
    for (const std::string_view field : found) {
      const std::size_t place = field.find_first_of(".,");
      if (place == field.npos || !is_number(field)) continue;
      has_point = has_point || field[place] == '.';
      if (field[place] == '.') continue;
      if (with_comma == nullptr) with_comma = &line;
      surely_decimal = surely_decimal || !may_group_thousands(field);
    }
  }
  if (with_comma != nullptr && (has_point || !surely_decimal)) {
    refuse(*with_comma,
           "the comma in a number here may mark decimals or thousands; write all numbers with a "
           "decimal point and no other mark");
  }
}

}  // namespace hypercheb
