#include "requests/fit_table.hpp"

#include "base/instantiate.hpp"
#include "hypercheb/approximation/random_inputs.hpp"
#include "requests/fit.hpp"
#include "requests/inputs.hpp"

namespace hypercheb {
namespace {

template <Real T>
SampleTable<T> read_table(const Settings& settings, const TableSource<T>& source,
                          const RandomInputs<T>& inputs) {
  TableColumns columns{read_words(settings, "x_columns"), read_words(settings, "y_columns")};
  if (!inputs.empty()) return read_samples(source, inputs, columns);
  if (settings.has("dim")) columns.dim = settings.integer("dim");
  if (!settings.has("box")) return read_samples<T>(source, columns);
  const int intervals = std::max(1, static_cast<int>(read_words(settings, "box").size()));
  return read_samples(source, read_box<T>(settings, columns.dim.value_or(intervals)), columns);
}

}  // namespace

template <Real T>
TableJob<T> read_table_job(const Settings& settings, const TableSource<T>& source) {
  refuse_model_options(settings);
  settings.refuse_any({"oversampling", "seed", "max_samples", "method", "cover", "breakpoint"},
                      "has no use with `data`, whose points are given");
  if (!settings.has("level")) settings.refuse_any({"max_degree", "weights"}, "needs `level`");
  parse_point_kind(settings.text("points", "leja"));  // The flags of `points` may be repeated here.
  RandomInputs<T> inputs = read_inputs<T>(settings);
  SampleTable<T> table = read_table(settings, source, inputs);
  const Box<T>& box = table.samples.box;
  DataFitOptions<T> options{.tolerance = read_tolerance(settings),
                            .shape = parse_shape(settings.text("shape", "total")),
                            .basis = read_basis(settings),
                            .check_rounding = settings.has("check_rounding"),
                            .check_points = read_at(settings, box)};
  if (settings.has("level")) options.set = read_set_definition(settings, box.dim());
  return {std::move(table), std::move(inputs), std::move(options)};
}

template <Real T>
Field<T> TableJob<T>::fit() const {
  return inputs.empty() ? fit_data(table.samples, options)
                        : fit_data(table.samples, inputs, options);
}

#define INSTANTIATE(T)         \
  template struct TableJob<T>; \
  template TableJob<T> read_table_job<T>(const Settings&, const TableSource<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
