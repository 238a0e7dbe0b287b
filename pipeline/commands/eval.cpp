#include "approximation/doubts.hpp"
#include "base/precision.hpp"
#include "base/stacked.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "commands/field.hpp"
#include "commands/sample_file.hpp"
#include "files/delimited.hpp"
#include "machine/parallel.hpp"
#include "output/results.hpp"
#include "output/terminal.hpp"

namespace hypercheb::pipeline {
namespace {

/// The points of --at, and then those of --file.
template <Real T>
Matrix<T> asked_points(const Settings& settings, const Field<T>& field, Results& results) {
  Matrix<T> points = read_at(settings, field.box);
  if (!settings.has("file")) {
    settings.refuse_any({"x_columns"}, "needs --file");
    return points;
  }
  Points<T> table = read_points(settings, field.box, field.names);
  report_reading(table.reading, false, results);
  if (points.rows() == 0) return std::move(table.points);
  return stacked(std::move(points), table.points);
}

template <Real T>
void print_rows(const Matrix<T>& rows) {
  constexpr Index run = 4096;
  std::vector<std::string> texts(rows.rows() / run + 1);
  parallel_runs(rows.rows(), run, true, [&](Index first, Index count) {
    append_rows<T>(texts[first / run], rows.middleRows(first, count), ' ');
  });
  for (const std::string& text : texts) print(text);
}

template <Real T>
void evaluate_field(const Settings& settings, const Field<T>& field) {
  const bool with_gradient = settings.has("gradient");
  if (with_gradient && !field.gradients) {
    settings.refuse("gradient", "is not available for this kind of file");
  }
  Results results;
  const Matrix<T> points = asked_points(settings, field, results);
  const Index components = std::ssize(field.components);
  Matrix<T> rows(points.rows(), components + (with_gradient ? points.cols() : 0));
  for (Index k = 0; k < components; ++k) rows.col(k) = field.components[k].values(points);
  if (with_gradient) rows.rightCols(points.cols()) = field.gradients(points);

  if (settings.has("json")) {
    for (Index k = 0; k < components; ++k) {
      results.add(field.components[k].key, json_list<T>(rows.col(k)), {});
    }
    if (with_gradient) results.add("gradients", json_rows<T>(rows.rightCols(points.cols())), {});
  } else {
    print_rows(rows);
  }
  results.add_warnings(field.warnings(points));
  results.add_warnings(value_doubts<T>(field.components[0].values, field.box, points, rows.col(0),
                                       field.error_estimate));
  results.print(settings);
}

Exit eval(const Settings& settings) {
  const Artifact artifact = Artifact::read(settings.text("input"));
  with_precision(artifact.precision(), [&]<Real T>() {
    const Field<T> field = load_field<T>(artifact);
    if (!settings.has("at") && !settings.has("file")) {
      settings.refuse("at", "or --file is required");
    }
    evaluate_field(settings, field);
  });
  return Exit::done;
}

}  // namespace

Command eval_command() {
  return {"eval",
          "Evaluate a saved fit or solution, a row for each point",
          "hypercheb eval solution.h5 --at 0 --at 0.5,-0.25,1 --gradient",
          {{"input", "FILE", "A fit or a solution", Option::positional},
           option::at,
           {"file", "POINTS", "A table with one point in each row, or - for standard input"},
           {"x_columns", "A,B", "Its columns that hold the coordinates, by name or number"},
           {"gradient", "", "Follow each value with its gradient", Option::flag},
           option::json},
          eval};
}

}  // namespace hypercheb::pipeline
