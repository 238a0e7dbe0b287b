// Tables of points: text with any usual separator, gzip, or NumPy arrays. The path "-" is standard
// input. docs/tables.md has the rules. A fault is an InputError that names its line and column.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "hypercheb/approximation/fit.hpp"
#include "hypercheb/field/law.hpp"

namespace hypercheb {

/// A table that is in memory already. Its columns are chosen as those of a file are.
template <Real T>
struct NumberTable {
  Matrix<T> cells;
  std::vector<std::string> names = {};   ///< None, or one for each column, which may be empty.
  std::vector<Index> text_columns = {};  ///< Those that hold labels. Their cells are not read.
  std::string source = "the table";      ///< What messages call it.
};

/// A path or a NumberTable. A parameter of this type takes T from the other arguments.
template <Real T>
using TableSource = std::type_identity_t<std::variant<std::filesystem::path, NumberTable<T>>>;

/// Which columns to read. Each word is the name of a column, its number from 1, or a range of
/// numbers such as 2-5. A # before a number keeps it from being a name. Those that are left empty
/// are chosen from the table.
struct TableColumns {
  std::vector<std::string> x = {};  ///< The coordinates.
  std::vector<std::string> y = {};  ///< The values: one column for each output.
  std::optional<int> dim = {};      ///< The number of coordinates, if it is known.
};

/// How a table was read. A column is given by its name, or as "column 3".
struct TableReading {
  std::vector<std::string> inputs, outputs, left_out;
  std::vector<std::string> notes;  ///< What the user may have meant otherwise.
};

template <Real T>
struct SampleTable {
  Samples<T> samples;
  TableReading reading;
};

/// Reads a point and its values from each row, for fit_data(). A box of one axis stands for its
/// interval on every axis.
template <Real T>
SampleTable<T> read_samples(const TableSource<T>& source, const Box<T>& box,
                            const TableColumns& columns = {});

/// The same on the default_box() of the points. A note says so if that is their own range.
template <Real T>
SampleTable<T> read_samples(const TableSource<T>& source, const TableColumns& columns = {});

/// The same for inputs with laws. A header is matched with their names, unless `columns` chooses.
template <Real T>
SampleTable<T> read_samples(const TableSource<T>& source, const RandomInputs<T>& inputs,
                            const TableColumns& columns = {});

template <Real T>
struct PointList {
  Matrix<T> points;  ///< count × dim
  TableReading reading;
};

/// Reads points at which to evaluate f. A header is matched with the names of its variables, unless
/// `x_columns` chooses.
template <Real T>
PointList<T> read_points(const TableSource<T>& source, const Field<T>& f,
                         const std::vector<std::string>& x_columns = {});

}  // namespace hypercheb
