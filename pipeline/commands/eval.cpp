#include "base/stacked.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "output/describe.hpp"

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

template <Real T>
void print_values(const Settings& settings, const Field<T>& f) {
  const bool with_gradient = settings.has("gradient");
  if (with_gradient && f.outputs() > 1) {
    settings.refuse("gradient", "is not available for this kind of file");
  }
  Results results;
  const Matrix<T> points = asked_points(settings, f, results);
  auto [rows, warnings] = evaluate(f, points);
  if (with_gradient) {
    rows.conservativeResize(Eigen::NoChange, 1 + f.dim());
    rows.rightCols(f.dim()) = f.gradients(points);
  }
  if (settings.has("json")) {
    for (int k = 0; k < f.outputs(); ++k)
      results.add(values_key(f, k), json_list<T>(rows.col(k)), {});
    if (with_gradient) results.add("gradients", json_rows<T>(rows.rightCols(f.dim())), {});
  } else {
    print_rows(rows);
  }
  results.add_warnings(warnings);
  results.print(settings);
}

Exit eval(const Settings& settings) {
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
           {"file", "POINTS", "A table with one point in each row, or - for standard input"},
           {"x_columns", "A,B", "Its columns that hold the coordinates, by name or number"},
           {"gradient", "", "Follow each value with its gradient", Option::flag},
           option::json},
          eval};
}

}  // namespace hypercheb::pipeline
