// Built only where Tasmanian is installed. It gets Leja sequence grids, the same polynomials as
// ours, and the best of three ways to refine them. Checking the true error is not timed.
#include <TasmanianSparseGrid.hpp>
#include <chrono>
#include <limits>

#include "workloads.hpp"

namespace hypercheb::bench {
namespace {

using TasGrid::TasmanianSparseGrid;

void load_values(TasmanianSparseGrid& grid, std::string_view function) {
  const std::vector<double> points = grid.getNeededPoints();
  const int dim = grid.getNumDimensions();
  std::vector<double> values(grid.getNumNeeded());
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = test::genz(function, &points[i * dim], dim);
  }
  grid.loadNeededValues(values);
}

void start(TasmanianSparseGrid& grid, std::string_view function, int dim, int level) {
  grid.makeSequenceGrid(dim, 1, level, TasGrid::type_iptotal, TasGrid::rule_leja);
  load_values(grid, function);
}

void evaluate(benchmark::State& state, int dim, int level, TasGrid::TypeAcceleration acceleration) {
  TasmanianSparseGrid grid;
  start(grid, "f1", dim, level);
  grid.enableAcceleration(acceleration);
  const Matrix<double> points = random_points(dim).transpose();
  std::vector<double> values(points.cols());
  while (state.KeepRunning()) {
    grid.evaluateBatch(points.data(), static_cast<int>(points.cols()), values.data());
  }
  count_work(state, points.cols() * grid.getNumPoints());
}

bool is_accurate(const TasmanianSparseGrid& grid, const FitRow& row) {
  const Matrix<double> points = random_points(row.dim).transpose();
  for (Index i = 0; i < points.cols(); ++i) {
    double value = 0;
    grid.evaluate(&points(0, i), &value);
    if (abs(value - test::genz(row.function, &points(0, i), row.dim)) > row.error) return false;
  }
  return true;
}

enum class Refinement { surplus, anisotropic, total_degree };

struct Cost {
  double seconds = std::numeric_limits<double>::infinity();
  double samples = std::numeric_limits<double>::infinity();
};

/// It gives up once it has used both more time and more samples than `best`, or half a minute.
Cost refine(const FitRow& row, Refinement how, const Cost& best) {
  TasmanianSparseGrid grid;
  double seconds = 0, threshold = 1e-3;
  for (int round = 0; round == 0 || !is_accurate(grid, row); ++round) {
    if (seconds > 30 || (seconds > best.seconds && grid.getNumPoints() > best.samples)) return {};
    const auto begin = std::chrono::steady_clock::now();
    if (round == 0 || how == Refinement::total_degree) {
      seconds = 0;  // As if the right degree were known.
      start(grid, row.function, row.dim, round + 2);
    } else if (how == Refinement::anisotropic) {
      grid.setAnisotropicRefinement(TasGrid::type_ipcurved, grid.getNumPoints() / 4, 0);
      load_values(grid, row.function);
    } else {
      for (grid.setSurplusRefinement(threshold, 0); grid.getNumNeeded() == 0;) {
        grid.setSurplusRefinement(threshold /= 3, 0);
      }
      load_values(grid, row.function);
    }
    seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - begin).count();
  }
  return {seconds, static_cast<double>(grid.getNumPoints())};
}

void fit_row(benchmark::State& state, const FitRow& row) {
  Cost best;
  while (state.KeepRunning()) {
    for (const Refinement how :
         {Refinement::surplus, Refinement::anisotropic, Refinement::total_degree}) {
      const Cost cost = refine(row, how, best);
      best = {std::min(best.seconds, cost.seconds), std::min(best.samples, cost.samples)};
    }
  }
  if (!isfinite(best.seconds)) return;
  state.counters["seconds"] = best.seconds;
  state.counters["samples"] = best.samples;
}

[[maybe_unused]] const bool registered = [] {
  for (const auto& set : evaluation_sets) {
    for (const auto acceleration : {TasGrid::accel_none, TasGrid::accel_cpu_blas}) {
      add(fmt::format("evaluate/tasmanian{}/{}", acceleration == TasGrid::accel_none ? "" : "-blas",
                      set[0]),
          1, [=](auto& state) { evaluate(state, set[0], set[1], acceleration); });
    }
  }
  for (const FitRow& row : fit_rows()) {
    add("fit/tasmanian/" + row.name(), 1, [row](auto& state) {
      fit_row(state, row);
    })->Iterations(1);
  }
  return true;
}();

}  // namespace
}  // namespace hypercheb::bench
