#include "commands/fit_table.hpp"

#include "base/instantiate.hpp"
#include "cli/inputs.hpp"
#include "hypercheb/approximation/random_inputs.hpp"
#include "output/describe.hpp"

namespace hypercheb::pipeline {
namespace {

template <Real T>
SampleTable<T> read_table(const Settings& settings, const RandomInputs<T>& inputs) {
  TableColumns columns{read_words(settings, "x_columns"), read_words(settings, "y_columns")};
  if (!inputs.empty()) return read_samples(settings.text("data"), inputs, columns);
  if (settings.has("dim")) columns.dim = settings.integer("dim");
  if (!settings.has("box")) return read_samples<T>(settings.text("data"), columns);
  const int intervals = std::max(1, static_cast<int>(read_words(settings, "box").size()));
  return read_samples(settings.text("data"), read_box<T>(settings, columns.dim.value_or(intervals)),
                      columns);
}

}  // namespace

std::vector<Option> table_options() {
  return {{"data", "FILE", "Instead, a table: a point and then its value in each row"},
          {"x_columns", "A,B", "Its columns that hold the coordinates, by name or number"},
          {"y_columns", "U,V", "Its columns that hold the outputs (default: the last)"}};
}

template <Real T>
Field<T> fit_table(const Settings& settings, Basis basis, Results& results) {
  settings.refuse_any({"oversampling", "seed", "max_samples", "method", "cover", "breakpoint"},
                      "has no use with --data, whose points are given");
  if (!settings.has("level")) settings.refuse_any({"max_degree", "weights"}, "needs --level");
  parse_point_kind(settings.text("points", "leja"));  // The flags of `points` may be repeated here.
  const RandomInputs<T> inputs = read_inputs<T>(settings);
  const auto [samples, reading] = read_table(settings, inputs);
  DataFitOptions<T> options{.tolerance = read_tolerance(settings),
                            .shape = parse_shape(settings.text("shape", "total")),
                            .basis = basis,
                            .check_rounding = settings.has("check_rounding"),
                            .check_points = read_at(settings, samples.box)};
  if (settings.has("level")) options.set = read_set_definition(settings, samples.box.dim());
  describe_reading(reading, true, results);
  return inputs.empty() ? fit_data(samples, options) : fit_data(samples, inputs, options);
}

#define INSTANTIATE(T) template Field<T> fit_table(const Settings&, Basis, Results&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::pipeline
