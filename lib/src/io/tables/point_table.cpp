#include "io/tables/point_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "base/text.hpp"
#include "core/column_names.hpp"
#include "files/delimited.hpp"
#include "files/input_bytes.hpp"
#include "files/text_file.hpp"
#include "hypercheb/core/error.hpp"
#include "io/tables/npy_file.hpp"
#include "io/tables/table_layout.hpp"
#include "machine/parallel.hpp"

namespace hypercheb {
namespace {

constexpr Index rows_per_task = 4096;

template <Real T>
void read_cells(const TableLayout& layout, Matrix<T>& numbers) {
  const T nan = std::numeric_limits<T>::quiet_NaN();
  parallel_runs(numbers.rows(), rows_per_task, true, [&](Index first, Index length) {
    Fields cells;
    for (Index row = first; row < first + length; ++row) {
      layout.split_row(row, cells);
      for (Index j = 0; j < numbers.cols(); ++j) {
        const T value = parse_field<T>(cells[j]).value_or(nan);
        numbers(row, j) = isfinite(value) ? value : nan;
      }
    }
  });
}

/// Records the defects of the columns that have gaps, and finds the kind of those with no number.
template <Real T>
void inspect_gaps(const TableLayout& layout, PointTable<T>& table) {
  std::vector<Index> unknown;
  for (Index j = 0; j < layout.columns(); ++j) {
    if (table.cells.col(j).array().isNaN().all()) unknown.push_back(j);
  }
  Fields cells;
  for (Index row = 0; row < table.cells.rows(); ++row) {
    if (!table.cells.row(row).hasNaN()) continue;
    layout.split_row(row, cells);
    for (Index j = 0; j < layout.columns(); ++j) {
      if (isnan(table.cells(row, j))) table.add_defect(row, j, cells[j]);
    }
    std::erase_if(unknown, [&](Index j) {
      Column& column = table.columns[j];
      if (is_label(cells[j]) && !is_number(cells[j]) && !coordinate_number(column.name)) {
        column.kind = Column::Kind::text;
      }
      return !cells[j].empty();
    });
  }
  for (const Index j : unknown) {
    Column& column = table.columns[j];
    if (column.name.empty()) column.kind = Column::Kind::blank;
    column.defect = fmt::format(
        "{}: column {} holds nothing, here or below; is a column empty that should have values?",
        table.place(0), j + 1);
  }
}

/// An index is the first column of numbers. They are whole, and distinct unless it has no name.
template <Real T>
void find_index(PointTable<T>& table) {
  const auto first = std::ranges::find(table.columns, Column::Kind::numbers, &Column::kind);
  if (first == table.columns.end() || !names_an_index(first->name)) return;
  Vector<double> numbers = table.cells.col(first - table.columns.begin()).template cast<double>();
  if (!(numbers.array() == numbers.array().round()).all()) return;
  std::sort(numbers.begin(), numbers.end());
  if (first->name.empty() || std::adjacent_find(numbers.begin(), numbers.end()) == numbers.end()) {
    first->kind = Column::Kind::index;
  }
}

template <Real T>
PointTable<T> parse_text(std::string_view text, const std::string& source, int columns) {
  const TableLayout layout(text, source, columns);
  PointTable<T> table = make_table<T>(source, std::ssize(layout.rows()), layout.columns());
  read_cells(layout, table.cells);
  table.notes = layout.notes();
  for (const Line& line : layout.rows()) table.lines.push_back(line.number);
  for (std::size_t j = 0; j < layout.header().size(); ++j)
    table.columns[j].name = layout.header()[j];
  if (table.cells.hasNaN()) inspect_gaps(layout, table);
  if (!layout.header().empty()) find_index(table);
  return table;
}

template <Real T>
PointTable<T> inspected(const NumberTable<T>& given) {
  const Index width = given.cells.cols();
  if (given.cells.size() == 0)
    throw InputError(given.source + " is empty; give a row for each point");
  if (!given.names.empty())
    require_between("the number of names", std::ssize(given.names), width, width);
  PointTable<T> table{{given.source, std::vector<Column>(width)}, given.cells};
  for (std::size_t j = 0; j < given.names.size(); ++j) table.columns[j].name = given.names[j];
  for (const Index j : given.text_columns) {
    require_between("the number of a column of text", j, 0, width - 1);
    table.columns[j].kind = Column::Kind::text;
    table.columns[j].defect = fmt::format("{}: {} holds no numbers; leave it out, or convert it",
                                          given.source, table.label(j));
  }
  table.record_defects();
  if (std::ranges::count(given.names, "") == 0 && !given.names.empty()) find_index(table);
  return table;
}

}  // namespace

std::string TableOutline::place(Index row) const {
  return lines.empty() ? fmt::format("{}, row {}", source, row + 1)
                       : fmt::format("{}, line {}", source, lines[row]);
}

std::string TableOutline::label(Index column) const {
  return columns[column].name.empty() ? fmt::format("column {}", column + 1) : columns[column].name;
}

void TableOutline::add_defect(Index row, Index column, std::string_view cell) {
  if (!columns[column].defect.empty()) return;
  columns[column].defect_row = row;
  columns[column].defect = fmt::format(
      "{}: column {} holds '{}', which is not a finite number; correct or remove the row",
      place(row), column + 1, printable(cell, 40));
}

template <Real T>
void PointTable<T>::record_defects() {
  for (Index j = 0; j < cells.cols(); ++j) {
    for (Index row = 0; row < cells.rows(); ++row) {
      if (isfinite(cells(row, j))) continue;
      add_defect(row, j, to_text(cells(row, j)));
      cells(row, j) = std::numeric_limits<T>::quiet_NaN();
    }
  }
}

template <Real T>
Matrix<T> PointTable<T>::numbers(const std::vector<Index>& chosen) const {
  const Column* first = nullptr;
  for (const Index j : chosen) {
    if (columns[j].defect.empty()) continue;
    if (first == nullptr || columns[j].defect_row < first->defect_row) first = &columns[j];
  }
  if (first != nullptr) throw InputError(first->defect);
  return cells(Eigen::all, chosen);
}

template <Real T>
PointTable<T> make_table(const std::string& source, Index rows, Index columns) {
  // A column costs as much as some dozens of its cells, for its name and its defect.
  require_memory(2 * (static_cast<double>(rows) + 32) * static_cast<double>(columns) * sizeof(T),
                 "the table in " + source, "split the file");
  return {{source, std::vector<Column>(columns)}, Matrix<T>(rows, columns)};
}

template <Real T>
PointTable<T> parse_point_table(std::string bytes, const std::string& source, int columns) {
  if (is_npy(bytes)) return parse_npy<T>(bytes, source, columns);
  refuse_binary_format(bytes, source);
  const std::string text = decode_text(std::move(bytes), UnknownBytes::respell);
  if (text.find('\0') < text.find_last_not_of('\0')) {
    throw InputError(fmt::format("{} is neither text nor a NumPy array; save it as CSV", source));
  }
  return parse_text<T>(text, source, columns);
}

template <Real T>
PointTable<T> read_point_table(const TableSource<T>& source, int columns) {
  if (const auto* given = std::get_if<NumberTable<T>>(&source)) return inspected(*given);
  const auto& path = std::get<std::filesystem::path>(source);
  return parse_point_table<T>(read_input(path), input_name(path), columns);
}

template <Real T>
void require_inside(const Matrix<T>& points, const Box<T>& box, const TableOutline& table) {
  const Index row = box.first_outside(points);
  if (row == points.rows()) return;
  try {
    box.to_reference(points.row(row));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", table.place(row), error.what()));
  }
}

#define INSTANTIATE(T)                                                            \
  template struct PointTable<T>;                                                  \
  template PointTable<T> make_table(const std::string&, Index, Index);            \
  template PointTable<T> parse_point_table(std::string, const std::string&, int); \
  template PointTable<T> read_point_table<T>(const TableSource<T>&, int);         \
  template void require_inside(const Matrix<T>&, const Box<T>&, const TableOutline&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
