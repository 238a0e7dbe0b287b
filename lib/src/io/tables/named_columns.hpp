// Which columns of a table are the coordinates, and which the values. docs/tables.md has the rules.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hypercheb/field/field.hpp"
#include "io/tables/point_table.hpp"

namespace hypercheb {

/// Each word is the name of a column, its number from 1, or a range of numbers such as 2-5.
struct ColumnRequest {
  std::vector<std::string> inputs, outputs;  ///< Empty to have them chosen.
  std::optional<Index> dim;                  ///< The number of inputs, if it is known.
};

/// Columns count from 0.
struct ColumnChoice {
  std::vector<Index> inputs;  ///< The column of each axis.
  std::vector<Index> outputs;
  std::vector<Index> left_out;  ///< All the others that are not blank.

  /// Whether the header suggests another reading too. In samples headed x1, x2, a, b, the third may
  /// be a second value; points may have other names than the function's variables.
  bool is_doubtful = false;
};

/// For samples: by default the last column of numbers is the value, and the others are the point.
ColumnChoice choose_sample_columns(const TableOutline& table, const ColumnRequest& request);

/// The names, as words of a request; or none if the header has none of them. It is an InputError if
/// it has only some.
std::vector<std::string> columns_named(const TableOutline& table,
                                       const std::vector<std::string>& names);

/// For the points at which to evaluate a function of request.dim variables with these names.
ColumnChoice choose_point_columns(const TableOutline& table, const ColumnRequest& request,
                                  const VariableNames& names);

/// The inputs have no names unless they can be told apart by them. Several outputs that cannot be
/// are named by their columns.
VariableNames names_of_columns(const TableOutline& table, const ColumnChoice& choice);

std::vector<std::string> labels_of(const TableOutline& table, const std::vector<Index>& columns);

}  // namespace hypercheb
