// Fits of tensor trains, and their evaluation.
#include <map>

#include "hypercheb/approximation/fit.hpp"
#include "hypercheb/approximation/train.hpp"
#include "train_cases.hpp"

namespace hypercheb::bench {
namespace {

constexpr double tolerance = 1e-8;

/// Their largest ranks run from about 10 to about 60.
constexpr std::array<std::string_view, 5> evaluated{"borehole8", "tridiagonal50", "reciprocal100",
                                                    "ising15", "piston7"};

/// A fit succeeds if it has converged, and its true error is within 1,000 times the tolerance.
OurTrain measure_fit(const TrainCase& row) {
  const auto run = [&row] {
    return fit(row.f, row.box, {.tolerance = tolerance, .method = FitMethod::train});
  };
  const double start = omp_get_wtime();
  const Field<double> field = run();
  const double seconds = best_seconds(omp_get_wtime() - start, run);
  const double error = Judge(row).error(field.mean(), [&](const Matrix<double>& points) {
    return field.values(row.box.from_reference(points));
  });
  const bool succeeded = field.accuracy().converged() && error <= 1000 * tolerance;
  return {field, {field.accuracy().samples.value(), seconds, error, succeeded}};
}

/// Returns the multiply-adds that a point takes.
Index report_shape(benchmark::State& state, const Field<double>& field) {
  const TrainShape shape = train_shape(field).value();
  state.counters["rank"] = *std::max_element(shape.ranks.begin(), shape.ranks.end());
  state.counters["size"] = static_cast<double>(shape.size);
  return shape.size;
}

void fit_train(benchmark::State& state, const TrainCase& row) {
  while (state.KeepRunning()) our_train(row).cost.report(state);
  report_shape(state, our_train(row).field);
}

void evaluate_train(benchmark::State& state, const TrainCase& row) {
  const Field<double>& field = our_train(row).field;
  const Matrix<double> points = row.box.from_reference(random_points(row.box.dim(), 32'000));
  while (state.KeepRunning()) benchmark::DoNotOptimize(field.values(points).data());
  count_work(state, points.rows() * report_shape(state, field));
}

/// Times nothing, but gives bench.py the command's arguments for a case, and its mean.
void describe(benchmark::State& state, const TrainCase& row) {
  while (state.KeepRunning()) state.counters["mean"] = row.mean;
  state.SetLabel(row.arguments);
}

}  // namespace

const OurTrain& our_train(const TrainCase& row) {
  static std::map<std::string, OurTrain> trains;
  if (!trains.contains(row.name)) trains.emplace(row.name, measure_fit(row));
  return trains.at(row.name);
}

void add_train_benchmarks() {
  for (const TrainCase& row : train_cases()) {
    add("trains/ours/" + row.name, 1, [&row](auto& state) {
      fit_train(state, row);
    })->Iterations(1);
    add("train-cases/" + row.name, 1, [&row](auto& state) { describe(state, row); })->Iterations(1);
    if (std::count(evaluated.begin(), evaluated.end(), row.name) == 0) continue;
    for (const int threads : {1, 2}) {
      add(fmt::format("train-evaluation/{}/{}", row.name, threads), threads,
          [&row](auto& state) { evaluate_train(state, row); });
    }
  }
}

}  // namespace hypercheb::bench
