// Tables of numbers, one row per point, read as people save them. docs/tables.md lists the forms.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "hypercheb/io/table_file.hpp"

namespace hypercheb {

struct Column {
  enum class Kind {
    numbers,
    index,  ///< Whole numbers, under a heading that suggests that they number the rows.
    text,
    blank,  ///< With no heading either.
  };

  std::string name;  ///< Empty if it has none.
  Kind kind = Kind::numbers;

  /// The message for its first cell that is no finite number, which matters only if it is used.
  std::string defect;
  Index defect_row = 0;
};

/// All of a table but its numbers.
struct TableOutline {
  std::string source;  ///< The file, for messages.
  std::vector<Column> columns;
  std::vector<Index> lines;        ///< The line of each row; empty if the file has no lines.
  std::vector<std::string> notes;  ///< Readings that were in doubt.

  /// Such as "samples.csv, line 7".
  std::string place(Index row) const;

  /// The name of a column, or else its number.
  std::string label(Index column) const;

  /// Records a cell that is no finite number, unless its column has an earlier one.
  void add_defect(Index row, Index column, std::string_view cell);
};

template <Real T>
struct PointTable : TableOutline {
  Matrix<T> cells;  ///< NaN where there is no finite number.

  /// For cells that came as numbers: each that is not finite is a defect, and becomes NaN.
  void record_defects();

  /// Those columns. Throws an InputError, with its place, for the first cell that has no number.
  Matrix<T> numbers(const std::vector<Index>& chosen) const;
};

/// A table to be filled, if the memory budget allows it.
template <Real T>
PointTable<T> make_table(const std::string& source, Index rows, Index columns);

/// From text in any encoding, or a NumPy array. `columns`, if known, settles whether "1,5" is one
/// number or two; it is not enforced. An ambiguous or ragged table is an InputError with its line.
template <Real T>
PointTable<T> parse_point_table(std::string bytes, const std::string& source, int columns = 0);

template <Real T>
PointTable<T> read_point_table(const TableSource<T>& source, int columns = 0);

/// Throws an InputError, with its place, for a row of the table whose point is outside the box.
template <Real T>
void require_inside(const Matrix<T>& points, const Box<T>& box, const TableOutline& table);

}  // namespace hypercheb
