#include <fmt/format.h>

#include "base/precision.hpp"
#include "base/report_progress.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "files/delimited.hpp"
#include "files/output_file.hpp"
#include "machine/parallel.hpp"
#include "output/results.hpp"
#include "output/terminal.hpp"

namespace hypercheb::pipeline {
namespace {

using Sink = std::function<void(std::string_view)>;

template <Real T>
void write_table(const Rule<T>& rule, const Box<T>& box, bool with_weights, const Sink& sink) {
  const Vector<T> weights = with_weights ? integral_weights(rule, box) : Vector<T>();
  std::string header = "x1";
  for (int q = 2; q <= box.dim(); ++q) header += fmt::format(",x{}", q);
  sink(header + (with_weights ? ",weight\n" : "\n"));
  parallel_runs(rule.size(), 1000, false, [&](Index first, Index count) {
    Matrix<T> rows(count, box.dim() + (with_weights ? 1 : 0));
    rows.leftCols(box.dim()) = box.from_reference(rule.points(first, count));
    if (with_weights) rows.col(box.dim()) = weights.segment(first, count);
    std::string text;
    append_rows(text, rows, ',');
    sink(text);
    report_progress("writing", fraction(first, rule.size()));
  });
}

template <Real T>
void write_points(const Settings& settings) {
  const SetDefinition definition = read_set_definition(settings);
  const Box<T> box = read_box<T>(settings, definition.dim);
  const Rule<T> rule = make_rule<T>(IndexSet(definition),
                                    read_rule_options(settings, definition.shape, PointKind::leja));
  if (!settings.has("output")) {
    if (settings.has("json")) {
      settings.refuse("json", "needs -o, because the table goes to standard output");
    }
    return write_table(rule, box, settings.has("with_weights"), print);
  }
  PendingFile file(settings.text("output"));
  write_table(rule, box, settings.has("with_weights"),
              [&](std::string_view text) { file.append(text); });
  file.commit();

  Results results;
  results.add_count("size", rule.indices().size());
  results.add_count("samples", rule.size());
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
          concatenated({{option::dim, option::box, option::let},
                        set_options(),
                        rule_options(),
                        {{"with_weights", "",
                          "Add a column of weights, for the integral over the box", Option::flag},
                         option::precision,
                         option::output,
                         option::json}}),
          points};
}

}  // namespace hypercheb::pipeline
