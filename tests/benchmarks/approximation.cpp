#include "blas/dense.hpp"
#include "core/simd.hpp"
#include "hypercheb/approximation/adaptive.hpp"
#include "hypercheb/polynomial/cosine_transform.hpp"
#include "workloads.hpp"

namespace hypercheb::bench {
namespace {

void dgemm(benchmark::State& state) {
  const Matrix<double> a = random_points(1000);
  Matrix<double> c = a;
  while (state.KeepRunning()) {
    dense::add_product<double>(c, a, dense::Use::plain, a, dense::Use::plain);
  }
  count_work(state, a.size() * a.rows());
}

void evaluate(benchmark::State& state, int dim, int level,
              simd::Width width = simd::Width::avx512) {
  const IndexSet indices = IndexSet::total(dim, level);
  const Expansion<double> f(indices, random_points(1, indices.size()), Box<double>(dim));
  const Matrix<double> points = random_points(dim, 32'000);
  simd::set_width(width);
  while (state.KeepRunning()) benchmark::DoNotOptimize(f.values(points).data());
  simd::set_width(simd::widest_supported());
  count_work(state, points.rows() * indices.size());
}

/// The loosest tolerance, in steps of √2, whose fit has the row's true error: the peer, too, is
/// stopped by the true error.
double tolerance_for(const FitRow& row, const Function<double>& f, benchmark::State& state) {
  const Matrix<double> points = random_points(row.dim);
  const Vector<double> values = f.values(points);
  for (double tolerance = 2 * row.error;; tolerance /= sqrt(2.0)) {
    const auto fit = fit_adaptive(f, Box<double>(row.dim),
                                  {.tolerance = 2e-15, .absolute_tolerance = tolerance});
    state.counters["samples"] = static_cast<double>(fit.samples);
    state.counters["checks"] = static_cast<double>(fit.validation_samples);
    state.counters["error"] = (fit.expansion.values(points) - values).cwiseAbs().maxCoeff();
    if (state.counters["error"] <= row.error || !fit.converged) return tolerance;
  }
}

void fit_row(benchmark::State& state, const FitRow& row) {
  const Function<double> f = test::genz_function(row.function);
  const AdaptiveOptions<double> options{.tolerance = 2e-15,
                                        .absolute_tolerance = tolerance_for(row, f, state)};
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(fit_adaptive(f, Box<double>(row.dim), options).samples);
  }
}

void large_fit(benchmark::State& state) {
  const Function<double> f = test::genz_function("oscillatory", Threads::many);
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(fit_adaptive(f, Box<double>(10), {.tolerance = 1e-8}).samples);
  }
}

void cosine_transform(benchmark::State& state, bool fast) {
  const Matrix<double> coefficients = random_points(1, 1001);
  const Matrix<double> matrix =
      chebyshev_values<double>(ChebyshevNodes::lobatto, Matrix<double>::Identity(1001, 1001));
  while (state.KeepRunning()) {
    const Matrix<double> values = fast ? chebyshev_values(ChebyshevNodes::lobatto, coefficients)
                                       : dense::product<double>(matrix, coefficients);
    benchmark::DoNotOptimize(values.data());
  }
}

void add_approximation_benchmarks() {
  add("dgemm", 1, dgemm);
  for (const auto& set : evaluation_sets) {
    add(fmt::format("evaluate/ours/{}", set[0]), 1,
        [set](auto& state) { evaluate(state, set[0], set[1]); });
  }
  for (const auto width : {simd::Width::baseline, simd::Width::avx2, simd::Width::avx512}) {
    if (width > simd::widest_supported()) continue;
    add(fmt::format("width/{}", 8 * static_cast<int>(width)), 1,
        [width](auto& state) { evaluate(state, 10, 7, width); });
  }
  for (const FitRow& row : fit_rows()) {
    add("fit/ours/" + row.name(), 1, [row](auto& state) { fit_row(state, row); })->Iterations(2);
  }
  for (const int threads : {1, 2}) {
    add(fmt::format("threads/evaluate/{}", threads), threads,
        [](auto& state) { evaluate(state, 10, 8); });
    add(fmt::format("threads/fit/{}", threads), threads, large_fit)->Iterations(3);
    add(fmt::format("train-evaluation/dgemm/{}", threads), threads, dgemm);
  }
  add("transform/fast", 1, [](auto& state) { cosine_transform(state, true); });
  add("transform/matrix", 1, [](auto& state) { cosine_transform(state, false); });
}

}  // namespace
}  // namespace hypercheb::bench

int main(int argc, char** argv) {
  hypercheb::bench::add_approximation_benchmarks();
  hypercheb::bench::add_poisson_benchmarks();
  hypercheb::bench::add_edge_benchmarks();
  hypercheb::bench::add_train_benchmarks();
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
