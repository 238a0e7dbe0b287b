#include <fmt/format.h>

#include "base/stacked.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "files/delimited.hpp"
#include "files/output_file.hpp"
#include "output/describe.hpp"
#include "output/terminal.hpp"

namespace hypercheb::pipeline {
namespace {

/// The points of --at, and then those of --file.
template <Real T>
Matrix<T> asked_points(const Settings& settings, const Field<T>& f, Results& results) {
  Matrix<T> points = read_at(settings, f.box());
  if (!settings.has("file")) {
    if (points.rows() == 0) settings.refuse("at", "or --file is required");
    settings.refuse_any({"x_columns"}, "needs --file");
    return points;
  }
  PointList<T> table = read_points(settings.text("file"), f, read_words(settings, "x_columns"));
  describe_reading(table.reading, false, results);
  if (points.rows() == 0) return std::move(table.points);
  return stacked(std::move(points), table.points);
}

/// A header, and then each point with its row of values.
template <Real T>
void write_table(const Settings& settings, const Field<T>& f, const Matrix<T>& points,
                 const Matrix<T>& rows) {
  const VariableNames& names = f.names();
  std::vector<std::string> header;
  header.reserve(points.cols() + rows.cols());
  for (int q = 0; q < f.dim(); ++q) header.push_back(names.input(q));
  for (int k = 0; k < f.outputs(); ++k) {
    const std::string output = names.outputs.empty() ? "value" : names.outputs[k];
    header.push_back(output);
    for (int q = 0; q < f.dim() && settings.has("gradient"); ++q)
      header.push_back(fmt::format("d({})/d({})", output, names.input(q)));
  }
  Matrix<T> cells(points.rows(), header.size());
  cells << points, rows;
  std::optional<PendingFile> file;
  if (settings.has("output")) file.emplace(settings.text("output"));
  const auto write = [&](std::string_view text) { file ? file->append(text) : print(text); };
  write(csv_header(header) + '\n');
  write_rows(cells, ',', write);
  if (file) file->commit();
}

/// Each output's column is followed by those of its gradient.
template <Real T>
void print_values(const Settings& settings, const Field<T>& whole) {
  const Field<T> f = settings.has("field") ? read_output(settings, whole) : whole;
  const bool with_gradient = settings.has("gradient"), is_json = settings.has("json");
  if (with_gradient && has_moments(whole))
    settings.refuse("gradient", "is not available for this kind of file");
  Results results;
  const Matrix<T> points = asked_points(settings, f, results);
  const Index width = with_gradient ? 1 + f.dim() : 1;
  Matrix<T> rows(points.rows(), width * f.outputs());
  std::optional<T> gradient_error;
  Index column = 0;
  describe_each(f, results, [&](const Field<T>& output, Results& own) {
    const auto [values, warnings] = evaluate(output, points);
    rows.col(std::exchange(column, column + width)) = values;
    own.add_warnings(warnings);
    if (is_json && has_moments(f))
      results.add(output.names().outputs[0] + 's', json_list<T>(values), {});
    if (is_json && !has_moments(f)) own.add("values", json_list<T>(values), {});
    if (!with_gradient) return;
    const Gradients<T> gradients = differentiate(output, points);
    rows.middleCols(column - f.dim(), f.dim()) = gradients.values;
    gradient_error = std::max(gradient_error, gradients.error_estimate);
    own.add_warnings(gradients.warnings);
    if (is_json) own.add("gradients", json_rows(gradients.values), {});
  });
  if (gradient_error) results.add("gradient_error_estimate", json_number(*gradient_error), {});
  if (settings.has("csv") || settings.has("output")) {
    write_table(settings, f, points, rows);
  } else if (!is_json) {
    write_rows(rows, ' ', print);
  }
  results.print(settings);
}

Exit eval(const Settings& settings) {
  if (settings.has("csv") && !settings.has("output"))
    settings.refuse_any({"json"},
                        "needs -o beside --csv, because the table goes to standard output");
  require_writable_output(settings);
  std::visit([&](const auto& f) { print_values(settings, f); }, load(settings.text("input")));
  return Exit::done;
}

}  // namespace

Command eval_command() {
  return {"eval",
          "Evaluate a saved fit or solution, a row for each point",
          "hypercheb eval solution.h5 --at 0 --at 0.5,-0.25,1 --gradient",
          {{"input", "FILE", "A fit or a solution", Option::positional},
           option::at,
           option::let,
           {"file", "POINTS", "A table with one point in each row, or - for standard input"},
           {"x_columns", "A,B", "Its columns that hold the coordinates, by name or number"},
           {"field", "NAME", "Only this output, by name or number: t=0.5, mode2, variance"},
           {"gradient", "", "Follow each value with its gradient", Option::flag},
           {"csv", "", "Print a CSV table, with a header and the coordinates", Option::flag},
           {"output", "FILE", "Write that table to a file", Option::value, 'o'},
           option::json},
          eval};
}

}  // namespace hypercheb::pipeline
