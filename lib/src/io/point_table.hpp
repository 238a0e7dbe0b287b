// Tables of numbers, one row per point, read as people save them. docs/files.md lists the forms.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "hypercheb/core/box.hpp"

namespace hypercheb {

template <Real T>
struct PointTable {
  Matrix<T> numbers;                ///< All finite.
  std::vector<Index> lines;         ///< The line of the file that each row came from.
  std::vector<std::string> header;  ///< A name for each column of the file, or none.
};

/// `name` is for messages. `columns`, if known, settles whether "1,5" is one number or two; it is
/// not enforced. Anything else that is ambiguous or wrong is an InputError with its line.
template <Real T>
PointTable<T> parse_point_table(std::string_view text, const std::string& name, int columns = 0);

template <Real T>
PointTable<T> read_point_table(const std::filesystem::path& path, int columns = 0);

/// Throws an InputError, with its line, for a row whose leading columns are outside the box.
template <Real T>
void require_inside(const PointTable<T>& table, const Box<T>& box, const std::string& name);

/// If the header has x1, …, x_dim or x0, …, x_(dim−1), moves those columns to the front, in order.
/// Letters that are out of place are an InputError, since y or z may well be the value.
template <Real T>
void put_coordinates_first(PointTable<T>& table, Index dim, const std::string& name);

/// Appends a line for each row, with every digit.
template <Real T>
void append_rows(std::string& text, const Matrix<T>& numbers, char delimiter);

}  // namespace hypercheb
