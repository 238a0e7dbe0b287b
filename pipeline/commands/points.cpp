#include "base/precision.hpp"
#include "base/report_progress.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "files/delimited.hpp"
#include "files/output_file.hpp"
#include "machine/parallel.hpp"
#include "output/results.hpp"
#include "output/terminal.hpp"
#include "requests/design.hpp"

namespace hypercheb::pipeline {
namespace {

using Sink = std::function<void(std::string_view)>;

template <Real T>
void write_table(const PointDesign<T>& design, const Sink& sink) {
  const bool with_weights = design.weights.size() > 0;
  std::string header = design.names.input(0);
  for (int q = 1; q < design.dim; ++q) header += ',' + design.names.input(q);
  sink(header + (with_weights ? ",weight\n" : "\n"));
  parallel_runs(design.count, 1000, false, [&](Index first, Index count) {
    Matrix<T> rows(count, design.dim + (with_weights ? 1 : 0));
    rows.leftCols(design.dim) = design.points(first, count);
    if (with_weights) rows.col(design.dim) = design.weights.segment(first, count);
    std::string text;
    append_rows(text, rows, ',');
    sink(text);
    report_progress("writing", fraction(first, design.count));
  });
}

template <Real T>
void write_points(const Settings& settings) {
  const PointDesign<T> design = read_design<T>(settings);
  if (std::ranges::count(design.names.inputs, "weight") > 0) {
    settings.refuse_any({"with_weights"}, "adds a column named weight; rename that variable");
  }
  if (!settings.has("output")) {
    if (settings.has("json")) {
      settings.refuse("json", "needs -o, because the table goes to standard output");
    }
    return write_table(design, print);
  }
  PendingFile file(settings.text("output"));
  write_table(design, [&](std::string_view text) { file.append(text); });
  file.commit();

  Results results;
  if (design.size > 0) results.add_count("size", design.size);
  results.add_count("samples", design.count);
  results.print(settings);
}

Exit points(const Settings& settings) {
  with_precision(read_precision(settings), [&]<Real T>() { write_points<T>(settings); });
  return Exit::done;
}

}  // namespace

Command points_command() {
  return {"points", "Write the points at which to run a model, for fit --data",
          "hypercheb points --dim 4 --box 0:1 --shape total --level 6 -o points.csv",
          concatenated(
              {{option::dim,
                option::box,
                option::variable,
                option::let,
                {"count", "N", "So many Sobol points that follow the laws, in place of a set"}},
               set_options(),
               rule_options(),
               {{"with_weights", "",
                 "Add a column of weights, for the integral over the box, or the mean under laws",
                 Option::flag},
                option::precision,
                option::output,
                option::json}}),
          points};
}

}  // namespace hypercheb::pipeline
