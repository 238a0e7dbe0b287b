// The work that hypercheb and its peers are both timed on.
#pragma once

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <omp.h>

#include <string>
#include <vector>

#include "genz.hpp"
#include "hypercheb/sampling/points.hpp"

namespace hypercheb::bench {

/// Dimension and total degree.
inline constexpr std::array<std::array<int, 2>, 5> evaluation_sets{
    {{3, 10}, {5, 10}, {8, 8}, {10, 7}, {20, 4}}};

struct FitRow {
  std::string_view function;
  int dim;
  double error;  ///< Absolute, at the probe points.

  std::string name() const { return fmt::format("{}/{}/{:g}", function, dim, error); }
};

inline std::vector<FitRow> fit_rows() {
  std::vector<FitRow> rows{{"f1", 20, 1e-6}};
  for (const double error : {1e-6, 1e-10}) {
    for (const int dim : {3, 8}) rows.push_back({"f1", dim, error});
    for (const int dim : {5, 10}) {
      for (const std::string_view function : test::genz_names) {
        rows.push_back({function, dim, error});
      }
    }
  }
  return rows;
}

inline Matrix<double> random_points(int dim, Index count = 1000) {
  return 2 * uniform_points<double>(PointKind::random, dim, count, 99).array() - 1;
}

/// Registers `body` to run on so many threads, timed by the wall clock.
template <class Body>
benchmark::internal::Benchmark* add(const std::string& name, int threads, Body body) {
  const auto run = [threads, body](benchmark::State& state) {
    omp_set_num_threads(threads);
    body(state);
  };
  return benchmark::RegisterBenchmark(name.c_str(), run)->Unit(benchmark::kMillisecond);
}

/// bench.py divides this count of multiply-adds by the time.
inline void count_work(benchmark::State& state, Index work) {
  state.counters["work"] = static_cast<double>(work);
}

void add_poisson_benchmarks();
void add_edge_benchmarks();
void add_train_benchmarks();

}  // namespace hypercheb::bench
