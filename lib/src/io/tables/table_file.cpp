#include "hypercheb/io/table_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "hypercheb/core/error.hpp"
#include "io/tables/named_columns.hpp"

namespace hypercheb {
namespace {

/// Rounding to a few digits can take an end of the box, such as π, just outside it. Returns the
/// longest move that the precision does not explain.
template <Real T>
T pull_inside(Matrix<T>& numbers, const Box<T>& box, const RandomInputs<T>& inputs = {}) {
  T longest = 0;
  for (int q = 0; q < box.dim(); ++q) {
    // Most of the box of a law may be a long tail.
    const T slack =
        (inputs.empty() ? box.half_width(q)
                        : T(inputs[q].law.quantile(0.5) - inputs[q].law.quantile(0.01))) /
        1000;
    for (T& x : numbers.col(q)) {
      const T inside = std::clamp(x, box.lower()[q], box.upper()[q]);
      const T move = abs(x - inside);
      if (!(move <= slack)) continue;
      if (move > 8 * epsilon<T>() * abs(x)) longest = std::max(longest, move);
      x = inside;
    }
  }
  return longest;
}

const std::vector<std::string>& checked(std::string_view option,
                                        const std::vector<std::string>& words) {
  if (std::ranges::count(words, "") == 0) return words;
  throw InputError(
      fmt::format("`{}` needs names or numbers of columns, such as a,b or 2-4", option));
}

/// A box with an interval for each axis says it too.
std::optional<Index> stated_dim(int intervals, std::optional<int> dim) {
  if (dim) require_dim(*dim);
  require_dim(intervals);
  if (intervals == 1) return dim;
  if (dim.value_or(intervals) == intervals) return intervals;
  throw InputError(fmt::format(
      "`box` has {} intervals in {} dimensions; give one, or one for each axis", intervals, *dim));
}

TableReading reading_of(const TableOutline& table, const ColumnChoice& choice) {
  return {labels_of(table, choice.inputs), labels_of(table, choice.outputs),
          labels_of(table, choice.left_out), table.notes};
}

/// Such as "f.csv: the coordinates are a, b, and the value is f; left out: run".
std::string summary(const TableOutline& table, const ColumnChoice& choice) {
  std::vector<std::string> inputs = labels_of(table, choice.inputs);
  if (!std::ranges::is_sorted(choice.inputs)) {
    for (std::size_t q = 0; q < inputs.size(); ++q) {
      inputs[q] += fmt::format(" (column {})", choice.inputs[q] + 1);
    }
  }
  std::string text =
      fmt::format("{}: the coordinates are {}", table.source, fmt::join(inputs, ", "));
  if (!choice.outputs.empty()) {
    text += fmt::format(", and the {} {}", choice.outputs.size() == 1 ? "value is" : "values are",
                        fmt::join(labels_of(table, choice.outputs), ", "));
  }
  if (!choice.left_out.empty()) {
    text += fmt::format("; left out: {}", fmt::join(labels_of(table, choice.left_out), ", "));
  }
  return text;
}

template <Real T>
Box<T> box_for(const Matrix<T>& points, const std::optional<Box<T>>& given, TableReading& reading) {
  const auto dim = static_cast<int>(points.cols());
  require_dim(dim);
  if (given) return given->dim() > 1 ? *given : Box<T>(dim, given->lower()[0], given->upper()[0]);
  Matrix<T> pulled = points;
  pull_inside(pulled, Box<T>(dim));
  if (default_box(pulled) == Box<T>(dim)) return Box<T>(dim);
  Box<T> own = default_box(points);
  reading.notes.push_back(
      fmt::format("the samples reach outside [-1, 1], so the box is their own range, {}; the "
                  "integral and the statistics are over it, and `box` sets another",
                  own.text()));
  return own;
}

template <Real T>
SampleTable<T> read_samples_in(const TableSource<T>& source, const std::optional<Box<T>>& box,
                               const TableColumns& columns, const RandomInputs<T>& inputs = {}) {
  ColumnRequest request{checked("x_columns", columns.x), checked("y_columns", columns.y),
                        stated_dim(box ? box->dim() : 1, columns.dim)};
  const PointTable<T> table = read_point_table<T>(source);
  const std::vector<std::string> names =
      inputs.empty() ? std::vector<std::string>() : scope_of(inputs).variables;
  // A column with the name of a variable is that variable, in whatever order it was chosen.
  if (request.inputs.empty() || std::ranges::is_permutation(request.inputs, names)) {
    if (auto named = columns_named(table, names); !named.empty()) request.inputs = std::move(named);
  }
  const ColumnChoice choice = choose_sample_columns(table, request);
  TableReading reading = reading_of(table, choice);
  const bool is_guessed = request.inputs.empty() || request.outputs.empty();
  const bool is_by_place =
      !inputs.empty() && request.inputs.empty() && !table.columns[0].name.empty();
  if (choice.is_doubtful || is_by_place || (is_guessed && !choice.left_out.empty())) {
    reading.notes.push_back(summary(table, choice) + "; `x_columns` and `y_columns` choose others");
  }
  std::vector<Index> used = choice.inputs;
  used.insert(used.end(), choice.outputs.begin(), choice.outputs.end());
  Matrix<T> points = table.numbers(used);
  Matrix<T> values = points.rightCols(std::ssize(choice.outputs));
  points.conservativeResize(Eigen::NoChange, std::ssize(choice.inputs));
  const Box<T> whole = box_for(points, box, reading);
  if (const T move = pull_inside(points, whole, inputs); move > 0) {
    reading.notes.push_back(
        fmt::format("samples up to {:.1e} outside the box were moved onto it, and the estimate "
                    "leaves that out; unless rounding put them there, widen `{}`",
                    static_cast<double>(move), inputs.empty() ? "box" : "variable"));
  }
  try {
    require_inside(points, whole, table);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}. The coordinates are {}; see `{}` and `x_columns`",
                                 error.what(), fmt::join(reading.inputs, ", "),
                                 inputs.empty() ? "box" : "variable"));
  }
  return {{std::move(points), std::move(values), whole, names_of_columns(table, choice)}, reading};
}

}  // namespace

template <Real T>
SampleTable<T> read_samples(const TableSource<T>& source, const Box<T>& box,
                            const TableColumns& columns) {
  return read_samples_in<T>(source, box, columns);
}

template <Real T>
SampleTable<T> read_samples(const TableSource<T>& source, const TableColumns& columns) {
  return read_samples_in<T>(source, std::nullopt, columns);
}

template <Real T>
SampleTable<T> read_samples(const TableSource<T>& source, const RandomInputs<T>& inputs,
                            const TableColumns& columns) {
  return read_samples_in<T>(source, box_of(inputs),
                            {columns.x, columns.y, static_cast<int>(inputs.size())}, inputs);
}

template <Real T>
PointList<T> read_points(const TableSource<T>& source, const Field<T>& f,
                         const std::vector<std::string>& x_columns) {
  const Box<T>& box = f.box();
  const VariableNames& names = f.names();
  const ColumnRequest request{checked("x_columns", x_columns), {}, box.dim()};
  // With columns to choose from, a comma separates them.
  const int expected = request.inputs.empty() ? box.dim() : 0;
  const PointTable<T> table = read_point_table<T>(source, expected);
  const ColumnChoice choice = choose_point_columns(table, request, names);
  PointList<T> found{table.numbers(choice.inputs), reading_of(table, choice)};
  require_inside(found.points, box, table);
  const bool is_plain = choice.left_out.empty() && std::ranges::is_sorted(choice.inputs);
  if (choice.is_doubtful || (request.inputs.empty() && !is_plain)) {
    const std::string own = choice.is_doubtful ? fmt::format("; the function's own are {}",
                                                             fmt::join(names.inputs, ", "))
                                               : "";
    found.reading.notes.push_back(summary(table, choice) + own + "; `x_columns` chooses others");
  }
  return found;
}

#define INSTANTIATE(T)                                                                             \
  template SampleTable<T> read_samples(const TableSource<T>&, const RandomInputs<T>&,              \
                                       const TableColumns&);                                       \
  template SampleTable<T> read_samples(const TableSource<T>&, const Box<T>&, const TableColumns&); \
  template SampleTable<T> read_samples<T>(const TableSource<T>&, const TableColumns&);             \
  template PointList<T> read_points(const TableSource<T>&, const Field<T>&,                        \
                                    const std::vector<std::string>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
