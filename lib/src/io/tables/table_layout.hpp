// Where the rows of a table are in its text, and how their cells are separated.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "hypercheb/core/real.hpp"

namespace hypercheb {

using Fields = std::vector<std::string_view>;

struct Line {
  std::string_view text;  ///< Without its comment.
  Index number;
};

/// It refers to the text, which must outlive it.
class TableLayout {
 public:
  TableLayout(std::string_view text, std::string source, int expected_columns);

  std::span<const Line> rows() const { return rows_; }
  Index columns() const { return columns_; }

  /// A name for each column, which may be empty.
  const std::vector<std::string>& header() const { return header_; }
  const std::vector<std::string>& notes() const { return notes_; }

  /// Overwrites `cells` with one for each column, or throws an InputError if the row is ragged.
  void split_row(Index row, Fields& cells) const;

 private:
  Fields fields(const Line& line) const;
  Fields cells(const Line& line) const;
  [[noreturn]] void refuse(const Line& line, std::string_view cause) const;

  bool is_row(const Line& line) const;
  bool is_indented() const;
  void skip_to_first_row();
  void skip_tasmanian_size();
  void skip_numbered_header();
  void count_columns();
  void read_header(std::string_view text);
  void check_decimal_marks() const;

  std::string source_;
  std::vector<Line> lines_;
  std::span<const Line> rows_;
  char delimiter_;
  Index columns_ = 0;
  std::vector<std::string> header_, notes_;
};

}  // namespace hypercheb
