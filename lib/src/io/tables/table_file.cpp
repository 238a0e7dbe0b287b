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

/// Rounding to a few digits can take an end of the box, such as π, just outside it.
template <Real T>
void pull_inside(Matrix<T>& numbers, const Box<T>& box) {
  for (int q = 0; q < box.dim(); ++q) {
    const T slack = box.half_width(q) / 1000;
    for (T& x : numbers.col(q)) {
      const T inside = std::clamp(x, box.lower()[q], box.upper()[q]);
      if (abs(x - inside) <= slack) x = inside;
    }
  }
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
  TableReading reading{
      labels_of(table, choice.inputs), {}, labels_of(table, choice.left_out), table.notes};
  if (choice.output) reading.outputs = {table.label(*choice.output)};
  return reading;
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
  if (choice.output) text += ", and the value is " + table.label(*choice.output);
  if (!choice.left_out.empty()) {
    text += fmt::format("; left out: {}", fmt::join(labels_of(table, choice.left_out), ", "));
  }
  return text;
}

}  // namespace

template <Real T>
SampleTable<T> read_samples(const std::filesystem::path& path, const Box<T>& box,
                            const TableColumns& columns) {
  const ColumnRequest request{checked("x_columns", columns.x), checked("y_columns", columns.y),
                              stated_dim(box.dim(), columns.dim)};
  const PointTable<T> table = read_point_table<T>(path);
  const ColumnChoice choice = choose_sample_columns(table, request);
  TableReading reading = reading_of(table, choice);
  const bool is_guessed = request.inputs.empty() || request.outputs.empty();
  if (choice.is_doubtful || (is_guessed && !choice.left_out.empty())) {
    reading.notes.push_back(summary(table, choice) + "; `x_columns` and `y_columns` choose others");
  }
  std::vector<Index> used = choice.inputs;
  used.push_back(choice.output.value_or(0));
  Matrix<T> points = table.numbers(used);
  Vector<T> values = points.rightCols(1);
  points.conservativeResize(Eigen::NoChange, points.cols() - 1);
  const Box<T> whole =
      box.dim() > 1 ? box : Box<T>(static_cast<int>(points.cols()), box.lower()[0], box.upper()[0]);
  pull_inside(points, whole);
  try {
    require_inside(points, whole, table);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}. The coordinates are {}; see `box` and `x_columns`",
                                 error.what(), fmt::join(reading.inputs, ", ")));
  }
  return {{std::move(points), std::move(values), whole, names_of_columns(table, choice)}, reading};
}

template <Real T>
PointList<T> read_points(const std::filesystem::path& path, const Field<T>& f,
                         const std::vector<std::string>& x_columns) {
  const Box<T>& box = f.box();
  const VariableNames& names = f.names();
  const ColumnRequest request{checked("x_columns", x_columns), {}, box.dim()};
  // With columns to choose from, a comma separates them.
  const int expected = request.inputs.empty() ? box.dim() : 0;
  const PointTable<T> table = read_point_table<T>(path, expected);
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

#define INSTANTIATE(T)                                                              \
  template SampleTable<T> read_samples(const std::filesystem::path&, const Box<T>&, \
                                       const TableColumns&);                        \
  template PointList<T> read_points(const std::filesystem::path&, const Field<T>&,  \
                                    const std::vector<std::string>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
