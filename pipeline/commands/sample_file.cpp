#include "commands/sample_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/instantiate.hpp"
#include "base/text.hpp"
#include "cli/options.hpp"
#include "hypercheb/core/error.hpp"
#include "io/tables/named_columns.hpp"
#include "output/terminal.hpp"

namespace hypercheb::pipeline {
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

std::vector<std::string> column_words(const Settings& settings, std::string_view name) {
  if (!settings.has(name)) return {};
  std::vector<std::string> words = settings.list(name);
  if (std::ranges::count(words, "") > 0) {
    settings.refuse(name, "needs names or numbers of columns, such as a,b or 2-4");
  }
  return words;
}

/// A box with an interval for each axis says it too.
std::optional<Index> stated_dim(const Settings& settings) {
  if (settings.has("dim")) return settings.count("dim");
  const Index intervals = settings.has("box") ? std::ssize(settings.list("box")) : 1;
  return intervals > 1 ? std::optional(intervals) : std::nullopt;
}

Reading reading_of(const TableOutline& table, const ColumnChoice& choice) {
  Reading reading{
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
Samples<T> read_samples(const Settings& settings) {
  const ColumnRequest request{column_words(settings, "x_columns"),
                              column_words(settings, "y_columns"), stated_dim(settings)};
  const PointTable<T> table = read_point_table<T>(settings.text("data"));
  const ColumnChoice choice = choose_sample_columns(table, request);
  Reading reading = reading_of(table, choice);
  const bool is_guessed = request.inputs.empty() || request.outputs.empty();
  if (choice.is_doubtful || (is_guessed && !choice.left_out.empty())) {
    reading.notes.push_back(summary(table, choice) + "; `x_columns` and --y-columns choose others");
  }
  std::vector<Index> used = choice.inputs;
  used.push_back(choice.output.value_or(0));
  Matrix<T> points = table.numbers(used);
  Vector<T> values = points.rightCols(1);
  points.conservativeResize(Eigen::NoChange, points.cols() - 1);
  const Box<T> box = read_box<T>(settings, static_cast<int>(points.cols()));
  pull_inside(points, box);
  try {
    require_inside(points, box, table);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}. The coordinates are {}; see --box and `x_columns`",
                                 error.what(), fmt::join(reading.inputs, ", ")));
  }
  return {std::move(points), std::move(values), box, names_of_columns(table, choice), reading};
}

template <Real T>
Points<T> read_points(const Settings& settings, const Box<T>& box, const VariableNames& names) {
  const ColumnRequest request{column_words(settings, "x_columns"), {}, box.dim()};
  // With columns to choose from, a comma separates them.
  const int expected = request.inputs.empty() ? box.dim() : 0;
  const PointTable<T> table = read_point_table<T>(settings.text("file"), expected);
  const ColumnChoice choice = choose_point_columns(table, request, names);
  Points<T> found{table.numbers(choice.inputs), reading_of(table, choice)};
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

void report_reading(const Reading& reading, bool with_lines, Results& results) {
  add_texts("x_columns", reading.inputs, with_lines, results);
  if (!reading.outputs.empty()) add_texts("y_columns", reading.outputs, with_lines, results);
  add_texts("columns_left_out", reading.left_out, with_lines && !reading.left_out.empty(), results);
  add_texts("notes", reading.notes, false, results);
  for (const std::string& note : reading.notes) tell("note: " + note);
}

void add_texts(std::string_view key, const std::vector<std::string>& texts, bool with_line,
               Results& results) {
  std::vector<std::string> items(texts.size());
  std::ranges::transform(texts, items.begin(), json_text);
  std::vector<Results::Line> lines;
  if (with_line) {
    lines.push_back(
        {replace_all(std::string(key), "_", " "), fmt::format("{}", fmt::join(texts, ", "))});
  }
  results.add(key, fmt::format("[{}]", fmt::join(items, ", ")), lines);
}

#define INSTANTIATE(T)                               \
  template Samples<T> read_samples(const Settings&); \
  template Points<T> read_points(const Settings&, const Box<T>&, const VariableNames&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
