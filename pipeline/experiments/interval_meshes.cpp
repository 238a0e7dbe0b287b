// Meshes for e^(−x) in one dimension. Each case has a summary, and rows along x for figures.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "experiments/experiments.hpp"
#include "hypercheb/graded/interval_mesh.hpp"
#include "hypercheb/graded/variable_order.hpp"

namespace hypercheb::pipeline {
namespace {

/// Every interval becomes several cells of a report.
constexpr double max_intervals = 100'000;

void require_few(const Settings& settings, std::string_view key, double intervals) {
  if (intervals <= max_intervals) return;
  settings.refuse(key, fmt::format("makes {:.3g} intervals, and a study takes at most {}",
                                   intervals, max_intervals));
}

/// The geometric mesh that stops just short of `end`, or with `cover` just beyond it.
Vector<double> read_geometric_mesh(const Settings& settings, bool cover) {
  const double h = settings.number("h"), growth = settings.number("growth");
  const double index = graded::geometric_index(h, growth, settings.number("end"));
  require_few(settings, "h", index);
  return graded::geometric_mesh(h, growth,
                                std::lround(cover ? std::ceil(index) : std::floor(index)));
}

int read_intervals(const Settings& settings) {
  require_few(settings, "intervals", settings.integer("intervals"));
  return settings.integer("intervals");
}

Measurements measure_linear(const Vector<double>& mesh) {
  const Vector<double> errors = graded::interpolation_errors(mesh);
  Measurements measurements;
  measurements.add_count("intervals", errors.size());
  measurements.add_count("points", mesh.size());
  measurements.add("last_point", mesh[errors.size()]);
  measurements.add("largest_error", errors.maxCoeff());
  for (Index i = 0; i < errors.size(); ++i) {
    const std::string row = fmt::format("interval={}", i + 1);
    const double middle = (mesh[i] + mesh[i + 1]) / 2;
    measurements.add("x", middle, row);
    measurements.add("function", exp(-middle), row);
    measurements.add("error", errors[i], row);
  }
  return measurements;
}

/// A row for each end of each interval, so that a curve through them is a staircase.
Measurements measure_orders(const graded::VariableOrderMesh& mesh, int cost_power = 1) {
  const auto& [points, orders, errors] = mesh;
  Measurements measurements;
  measurements.add_count("intervals", errors.size());
  measurements.add_count("highest_order", std::ranges::max(orders));
  const auto cost = [&](int order) { return std::llround(std::pow(order, cost_power)); };
  measurements.add_count(
      "work", std::transform_reduce(orders.begin(), orders.end(), 0LL, std::plus{}, cost));
  measurements.add("largest_error", errors.maxCoeff());
  for (Index i = 0; i < errors.size(); ++i) {
    for (const int side : {0, 1}) {
      const std::string row = fmt::format("interval={} side={}", i + 1, side);
      measurements.add("x", points[i + side], row);
      measurements.add_count("order", orders[i], row);
      measurements.add("error", errors[i], row);
    }
  }
  return measurements;
}

Measurements measure_geometric(const Settings& settings, const Inputs& /*inputs*/) {
  return measure_linear(read_geometric_mesh(settings, /*cover=*/false));
}

Measurements measure_best_geometric(const Settings& settings, const Inputs& /*inputs*/) {
  const int intervals = read_intervals(settings);
  if (intervals < 2) settings.refuse("intervals", "must be at least 2");
  const Vector<double> mesh = graded::best_geometric_mesh(intervals, settings.number("end"));
  const double growth = mesh[2] / mesh[1] - 1;
  Measurements measurements = measure_linear(mesh);
  measurements.add("step_ratio", mesh[1] / (growth - 1));
  return measurements;
}

Measurements measure_exponential(const Settings& settings, const Inputs& /*inputs*/) {
  const double h = settings.number("h"), c = sqrt(settings.number("c_squared", 8));
  if (h > 0 && c > 0) require_few(settings, "h", 2 / (c * h));
  const Vector<double> mesh = graded::exponential_mesh(h, c);
  const Vector<double> errors = graded::interpolation_errors(mesh);
  Measurements measurements = measure_linear(mesh);
  measurements.add("points_times_h", static_cast<double>(mesh.size()) * h);
  measurements.add("least_scaled_error", errors.minCoeff() / (h * h));
  measurements.add("largest_scaled_error", errors.maxCoeff() / (h * h));
  return measurements;
}

Measurements measure_least_orders(const Settings& settings, const Inputs& /*inputs*/) {
  const Vector<double> mesh = read_geometric_mesh(settings, /*cover=*/true);
  return measure_orders(graded::least_orders(mesh, settings.number("tolerance")));
}

Measurements measure_least_work(const Settings& settings, const Inputs& /*inputs*/) {
  const int power = settings.integer("cost_power", 1);
  if (power < 1 || power > 4) settings.refuse("cost_power", "must be from 1 to 4");
  const auto cost = [&](int order) {
    return static_cast<int>(std::lround(std::pow(order, power)));
  };
  return measure_orders(graded::least_work(settings.number("tolerance"), cost), power);
}

Measurements measure_least_error(const Settings& settings, const Inputs& /*inputs*/) {
  return measure_orders(
      graded::least_error(read_intervals(settings), settings.integer("max_order")));
}

auto linear_yield(std::vector<std::string> more) {
  more.insert(more.end(),
              {"intervals", "points", "last_point", "largest_error", "x", "function", "error"});
  return always(std::move(more), {"interval"});
}

}  // namespace

std::vector<Experiment> interval_mesh_experiments() {
  const auto orders =
      always({"intervals", "highest_order", "work", "largest_error", "x", "order", "error"},
             {"interval", "side"});
  return {{"geometric-mesh", {"h", "growth", "end"}, {}, measure_geometric, linear_yield({})},
          {"best-geometric-mesh",
           {"intervals", "end"},
           {},
           measure_best_geometric,
           linear_yield({"step_ratio"})},
          {"exponential-mesh",
           {"h", "c_squared"},
           {},
           measure_exponential,
           linear_yield({"points_times_h", "least_scaled_error", "largest_scaled_error"})},
          {"least-orders", {"h", "growth", "end", "tolerance"}, {}, measure_least_orders, orders},
          {"least-work", {"tolerance", "cost_power"}, {}, measure_least_work, orders},
          {"least-error", {"intervals", "max_order"}, {}, measure_least_error, orders}};
}

}  // namespace hypercheb::pipeline
