#include "io/point_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "core/instantiate.hpp"
#include "core/parallel.hpp"
#include "core/require.hpp"
#include "core/text.hpp"
#include "hypercheb/core/error.hpp"
#include "io/delimited.hpp"
#include "io/text_file.hpp"

namespace hypercheb {
namespace {

using Fields = std::vector<std::string_view>;

constexpr Index rows_per_task = 4096;

struct Line {
  std::string_view text;
  Index number;
};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_number(std::string_view field) { return parse_field<double>(field).has_value(); }

/// A spreadsheet's error, such as #DIV/0!, is a failed value and not the start of a comment.
std::size_t comment_start(std::string_view line) {
  const std::size_t hash = line.find('#');
  if (hash == std::string_view::npos) return hash;
  const std::string_view word = line.substr(hash, line.find_first_of(" \t,;\"", hash) - hash);
  const bool is_error =
      word == "#N/A" || (word.size() > 3 && (word.back() == '!' || word.back() == '?'));
  return is_error ? std::string_view::npos : hash;
}

/// The lines that hold more than delimiters, without their comments. "5%" is not a comment.
std::vector<Line> content_lines(std::string_view text) {
  std::vector<Line> lines;
  Index number = 0;
  for (std::string_view line : split(text, '\n')) {
    ++number;
    line = line.substr(0, comment_start(line));
    const std::size_t percent = line.find('%');
    if (percent == 0 || (percent != std::string_view::npos && !is_digit(line[percent - 1]))) {
      line = line.substr(0, percent);
    }
    if (line.find_first_not_of(" \t,;\"") != std::string_view::npos) {
      lines.push_back({line, number});
    }
  }
  return lines;
}

/// The delimiter under which most lines of a sample are all numbers. On a tie the comma is one,
/// unless a single column is expected.
char find_delimiter(std::span<const Line> lines, int columns) {
  const std::span<const Line> sample = lines.last(std::min<std::size_t>(lines.size(), 200));
  char best = ',';
  std::ptrdiff_t most = 0;
  Fields fields;
  for (const char delimiter : std::string_view(columns == 1 ? ";,\t " : ",;\t ")) {
    const auto numeric = std::count_if(sample.begin(), sample.end(), [&](const Line& line) {
      split_fields(line.text, delimiter, fields);
      return std::all_of(fields.begin(), fields.end(), is_number);
    });
    if (numeric <= most) continue;
    most = numeric;
    best = delimiter;
  }
  return best;
}

/// Such as 1,234, whose comma may mark thousands.
bool may_group_thousands(std::string_view field) {
  if (field.starts_with('-') || field.starts_with('+')) field.remove_prefix(1);
  const std::size_t comma = field.find(',');
  return comma >= 1 && comma <= 3 && field.size() == comma + 4 && field[0] != '0' &&
         is_digit(field[comma + 2]) && is_digit(field[comma + 3]);
}

/// Where the numbers of a table are, and how they are separated.
class Layout {
 public:
  Layout(std::string_view text, const std::string& name, int expected_columns)
      : name_(name), all_lines_(content_lines(text)), rows_(all_lines_) {
    delimiter_ = find_delimiter(rows_, expected_columns);
    const auto first = std::find_if(rows_.begin(), rows_.end(), [&](const Line& line) {
      const Fields found = fields(line);
      return std::all_of(found.begin(), found.end(), is_number);
    });
    if (first == rows_.end()) refuse_without_numbers();
    const std::span<const Line> preamble = rows_.first(first - rows_.begin());
    rows_ = rows_.subspan(preamble.size());
    skip_tasmanian_size();
    columns_ = std::ssize(fields(rows_[0]));
    for (const Line& line : preamble) read_preamble(line);
    if (delimiter_ != ',' || text.find('"') != std::string_view::npos) check_decimal_marks();
  }

  std::span<const Line> rows() const { return rows_; }
  Index columns() const { return columns_; }
  const std::vector<std::string>& header() const { return header_; }

  template <Real T>
  void read_row(Index row, Fields& scratch, Matrix<T>& numbers) const {
    const Line& line = rows_[row];
    split_fields(line.text, delimiter_, scratch);
    if (std::ssize(scratch) != columns_) {
      refuse(line,
             fmt::format("this row has {} columns, but line {} has {}; every row needs the same",
                         scratch.size(), rows_[0].number, columns_));
    }
    for (Index j = 0; j < columns_; ++j) {
      const std::optional<T> value = parse_field<T>(scratch[j]);
      if (!value || !isfinite(*value)) refuse_field(line, j, scratch[j]);
      numbers(row, j) = *value;
    }
  }

 private:
  Fields fields(const Line& line) const {
    Fields found;
    split_fields(line.text, delimiter_, found);
    return found;
  }

  [[noreturn]] void refuse(const Line& line, std::string_view cause) const {
    throw InputError(fmt::format("{}, line {}: {}", name_, line.number, cause));
  }

  [[noreturn]] void refuse_field(const Line& line, Index column, std::string_view field) const {
    refuse(line, fmt::format("column {} holds '{}', which is not a finite number; correct or "
                             "remove the row",
                             column + 1, field.substr(0, 40)));
  }

  [[noreturn]] void refuse_first_word(const Line& line) const {
    const Fields found = fields(line);
    const auto word = std::find_if_not(found.begin(), found.end(), is_number);
    refuse_field(line, word - found.begin(), *word);
  }

  [[noreturn]] void refuse_without_numbers() const {
    if (rows_.size() > 1) refuse_first_word(rows_.back());
    throw InputError(fmt::format("{} has no rows of numbers; give one row for each point", name_));
  }

  /// A title, a header, or a first row with a slip in it, which must not pass for either.
  void read_preamble(const Line& line) {
    const Fields found = fields(line);
    const auto numbers = std::count_if(found.begin(), found.end(), is_number);
    const bool full = std::ssize(found) == columns_;
    const bool mistyped =
        full && found[0].find_first_of("0123456789#") < (found[0][0] == '-' ? 2 : 1);
    if (mistyped || 2 * numbers > std::ssize(found) || (full && numbers > 0 && delimiter_ != ' ')) {
      refuse_first_word(line);
    }
    if (delimiter_ != ' ' && &line + 1 == rows_.data() && std::ssize(found) > columns_) {
      refuse(line,
             fmt::format("this header has {} columns, but the rows have {}; is a column empty?",
                         found.size(), columns_));
    }
    if (full) header_.assign(found.begin(), found.end());
  }

  /// Tasmanian starts a matrix with the line "rows columns".
  void skip_tasmanian_size() {
    const Fields size = fields(rows_[0]);
    if (delimiter_ != ' ' || size.size() != 2 || rows_.size() < 2) return;
    const std::size_t columns = fields(rows_[1]).size();
    if (size[1] != std::to_string(columns)) return;
    if (size[0] == std::to_string(rows_.size() - 1)) {
      rows_ = rows_.subspan(1);
    } else if (columns != 2) {
      refuse(rows_[0],
             fmt::format("this announces {} rows, but {} follow; the file may be cut short",
                         size[0], rows_.size() - 1));
    }
  }

  /// A comma inside a number is a decimal mark only if nothing suggests that it marks thousands.
  void check_decimal_marks() const {
    const Line* with_comma = nullptr;
    bool has_point = false, surely_decimal = delimiter_ == ';';
    Fields found;
    for (const Line& line : rows_) {
      has_point = has_point || line.text.find('.') != std::string_view::npos;
      if (line.text.find(',') == std::string_view::npos) continue;
      split_fields(line.text, delimiter_, found);
      for (const std::string_view field : found) {
        if (field.find(',') == std::string_view::npos) continue;
        if (with_comma == nullptr) with_comma = &line;
        surely_decimal = surely_decimal || !may_group_thousands(field);
      }
    }
    if (with_comma != nullptr && (has_point || !surely_decimal)) {
      refuse(*with_comma,
             "the comma in a number here may mark decimals or thousands; write all "
             "numbers with a decimal point and no other mark");
    }
  }

  const std::string& name_;
  std::vector<Line> all_lines_;
  std::span<const Line> rows_;
  char delimiter_ = ',';
  Index columns_ = 0;
  std::vector<std::string> header_;
};

}  // namespace

template <Real T>
PointTable<T> parse_point_table(std::string_view text, const std::string& name, int columns) {
  const Layout layout(text, name, columns);
  const Index count = std::ssize(layout.rows());
  require_memory(2 * static_cast<double>(count * layout.columns()) * sizeof(T),
                 "the table in " + name, "split the file");
  PointTable<T> table{Matrix<T>(count, layout.columns()), std::vector<Index>(count),
                      layout.header()};
  parallel_runs(count, rows_per_task, true, [&](Index first, Index length) {
    Fields scratch;
    for (Index row = first; row < first + length; ++row) {
      layout.read_row(row, scratch, table.numbers);
      table.lines[row] = layout.rows()[row].number;
    }
  });
  return table;
}

template <Real T>
PointTable<T> read_point_table(const std::filesystem::path& path, int columns) {
  return parse_point_table<T>(read_text(path), path.string(), columns);
}

template <Real T>
void require_inside(const PointTable<T>& table, const Box<T>& box, const std::string& name) {
  const Index row = box.first_outside(table.numbers);
  if (row == table.numbers.rows()) return;
  try {
    box.to_reference(table.numbers.block(row, 0, 1, box.dim()));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}, line {}: {}", name, table.lines[row], error.what()));
  }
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

#define INSTANTIATE(T)                                                                   \
  template PointTable<T> parse_point_table(std::string_view, const std::string&, int);   \
  template PointTable<T> read_point_table(const std::filesystem::path&, int);            \
  template void require_inside(const PointTable<T>&, const Box<T>&, const std::string&); \
  template void append_rows(std::string&, const Matrix<T>&, char);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
