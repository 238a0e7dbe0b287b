

#include "base/precision.hpp"
#include "base/report_progress.hpp"
#include "cli/inputs.hpp"
#include "cli/options.hpp"
#include "commands/commands.hpp"
#include "files/delimited.hpp"
#include "files/output_file.hpp"
#include "hypercheb/approximation/random_inputs.hpp"
#include "machine/parallel.hpp"
#include "output/results.hpp"
#include "output/terminal.hpp"

namespace hypercheb::pipeline {
namespace {

using Sink = std::function<void(std::string_view)>;

/// A large rule makes its points a run at a time.
template <Real T>
struct Design {
  VariableNames names;
  int dim;
  Index size;  ///< Of the set, or 0 if there is none.
  Index count;
  std::function<Matrix<T>(Index, Index)> points;
  Vector<T> weights;  ///< Empty unless they are wanted.
};

template <Real T>
Design<T> design_on_box(const Settings& settings) {
  const SetDefinition definition = read_set_definition(settings);
  const Box<T> box = read_box<T>(settings, definition.dim);
  const Rule<T> rule = make_rule<T>(IndexSet(definition),
                                    read_rule_options(settings, definition.shape, PointKind::leja));
  return {{},
          box.dim(),
          rule.indices().size(),
          rule.size(),
          [=](Index first, Index count) { return box.from_reference(rule.points(first, count)); },
          settings.has("with_weights") ? integral_weights(rule, box) : Vector<T>()};
}

template <Real T>
Design<T> design_of(const Settings& settings, const RandomInputs<T>& inputs,
                    WeightedPoints<T> found, Index size) {
  const Index count = found.points.rows();
  return {{scope_of(inputs).variables},
          static_cast<int>(inputs.size()),
          size,
          count,
          [all = std::move(found.points)](Index first, Index length) -> Matrix<T> {
            return all.middleRows(first, length);
          },
          settings.has("with_weights") ? std::move(found.weights) : Vector<T>()};
}

template <Real T>
Design<T> drawn_design(const Settings& settings, RandomInputs<T> inputs) {
  settings.refuse_any(names_of(set_options()), "has no use with --count; drop one of them");
  settings.refuse_any({"oversampling"}, "has no use with --count; drop one of them");
  if (settings.count("seed", 0) < 0) settings.refuse("seed", "cannot be negative");
  const Box<T> box = read_domain(settings, inputs);
  const bool is_on_box = inputs.empty();
  for (int q = 0; is_on_box && q < box.dim(); ++q) {
    inputs.push_back(
        {VariableNames().input(q), {LawKind::uniform, {box.lower()[q], box.upper()[q]}}});
  }
  WeightedPoints<T> found =
      draw_points(inputs, settings.count("count"),
                  parse_point_kind(settings.text("points", "sobol")), settings.count("seed", 0));
  if (is_on_box) found.weights.setConstant(box.times_volume(found.weights[0]));
  return design_of(settings, inputs, std::move(found), 0);
}

template <Real T>
Design<T> read_design(const Settings& settings) {
  const RandomInputs<T> inputs = read_inputs<T>(settings);
  if (settings.has("count")) return drawn_design(settings, inputs);
  if (!settings.has("level")) settings.refuse("level", "or --count is required");
  if (inputs.empty()) return design_on_box<T>(settings);
  if (read_rule_options(settings, Shape::total, PointKind::leja).points != PointKind::leja) {
    settings.refuse("points",
                    "must be leja for a level with --variable; --count gives scattered points");
  }
  const IndexSet indices(read_set_definition(settings, static_cast<int>(inputs.size())));
  return design_of(settings, inputs, grid_points(inputs, indices), indices.size());
}

template <Real T>
void write_table(const Design<T>& design, const Sink& sink) {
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
  const Design<T> design = read_design<T>(settings);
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
