// −Δu = f in a periodic channel and in a cube, judged up to the edges, and −Δu = 1 at Q = 100.
// baselines.py solves the problems in three dimensions too, and is judged at the same points.
#include <map>

#include "hypercheb/formula/formula.hpp"
#include "hypercheb/poisson/separated.hpp"
#include "workloads.hpp"

namespace hypercheb::bench {
namespace {

using Point = Vector<double>;

/// A grid that covers the box, and closes in on the faces at 1 and the jumps at −1/2.
Matrix<double> probes() {
  std::vector<double> line;
  for (int k = 1; k <= 12; ++k) {
    line.insert(line.end(), {(k - 0.7) / 6 - 1, 1 - std::pow(3.0, -k), std::pow(0.5, k) - 0.5});
  }
  Matrix<double> points(static_cast<Index>(line.size() * line.size() * line.size()), 3);
  Index row = 0;
  for (const double x : line) {
    for (const double y : line) {
      for (const double z : line) points.row(row++) << x, y, z;
    }
  }
  return points;
}

double channel(const Point& x) {
  return (1 - x[2] * x[2]) * exp(sin(pi<double>() * x[0]) + cos(pi<double>() * x[1]) + x[2]);
}

double channel_source(const Point& x) {
  const double s = sin(pi<double>() * x[0]), c = cos(pi<double>() * x[1]);
  const double along = pi<double>() * pi<double>() * (s + s * s + c + c * c - 2);
  return ((1 - x[2] * x[2]) * (along - 1) + 2 + 4 * x[2]) * exp(s + c + x[2]);
}

constexpr double log_time_step = 0.25;

Eigen::ArrayXd heat_times() {
  return (log_time_step * Eigen::ArrayXd::LinSpaced(173, -160, 12)).exp();
}

/// The heat at x at each time, by images: from 1 between cold walls, or from 1 on |x| < 1/2 on a
/// periodic axis.
Eigen::ArrayXd heat(double x, bool periodic) {
  const double half = periodic ? 0.5 : 1;
  return heat_times().unaryExpr([=](double t) {
    double sum = 0;
    for (int image = -30; image <= 30; ++image) {
      const double y = x - 2 * image, sign = periodic || image % 2 == 0 ? 1 : -1;
      sum += sign * (std::erf((half - y) / sqrt(4 * t)) + std::erf((half + y) / sqrt(4 * t))) / 2;
    }
    return sum;
  });
}

/// u as the integral over time of a product of heats, by the trapezoidal rule in log t.
Vector<double> heat_integral(const Matrix<double>& points, bool periodic) {
  std::map<double, Eigen::ArrayXd> along, across;
  for (const double x : points.reshaped()) {
    if (along.contains(x)) continue;
    along[x] = heat(x, periodic);
    across[x] = heat(x, false);
  }
  const Eigen::ArrayXd weights = log_time_step * heat_times();
  Vector<double> u(points.rows());
  for (Index k = 0; k < u.size(); ++k) {
    u[k] = (weights * along[points(k, 0)] * along[points(k, 1)] * across[points(k, 2)]).sum();
  }
  return u;
}

struct EdgeRow {
  const char* name;
  double tolerance;
  bool periodic;  ///< In x and y. The other faces have u = 0.
  const char* source_formula;
  double (*source)(const Point&) = nullptr;  ///< If there is one, it is timed too.
  double (*exact)(const Point&) = nullptr;   ///< Null for heat_integral().
};

const std::array<EdgeRow, 6> edge_rows{{
    {"channel", 1e-8, true,
     "((1 - z^2)*(pi^2*(sin(pi*x) - cos(pi*x)^2 + cos(pi*y) - sin(pi*y)^2) - 1) + 2 + 4*z)"
     "*exp(sin(pi*x) + cos(pi*y) + z)",
     channel_source, channel},
    {"jumps", 1e-2, true, "(abs(x) < 0.5)*(abs(y) < 0.5)"},
    {"jumps", 1e-10, true, "(abs(x) < 0.5)*(abs(y) < 0.5)"},
    {"torsion", 1e-2, false, "1"},
    {"torsion", 1e-4, false, "1"},
    {"torsion", 1e-10, false, "1"},
}};

void solve_row(benchmark::State& state, const EdgeRow& row, bool from_formula) {
  std::optional<PoissonResult<double>> result;
  while (state.KeepRunning()) {
    Problem<double> problem(Box<double>(3), 0.0);
    if (from_formula) {
      problem.source = Formula(row.source_formula, 3);
    } else {
      problem.source = Function<double>(row.source);
    }
    if (row.periodic) problem.periodic = {0, 1};
    result = solve(problem, {.tolerance = row.tolerance});
  }
  // A few probes judge a smooth solution, and that of a callable is slow to evaluate.
  const int stride = row.exact != nullptr ? 23 : 1;
  const Matrix<double> points = probes()(Eigen::seq(0, Eigen::last, stride), Eigen::all);
  const Vector<double> exact = row.exact != nullptr ? Function<double>(row.exact).values(points)
                                                    : heat_integral(points, row.periodic);
  const double start = omp_get_wtime();
  const Vector<double> values = result->u.values(points);
  state.counters["seconds_a_point"] =
      (omp_get_wtime() - start) / static_cast<double>(values.size());
  state.counters["error"] = (values - exact).cwiseAbs().maxCoeff();
}

constexpr int many = 100;

PoissonResult<double> exit_time() { return solve(Problem<double>(Box<double>(many), 1.0)); }

void solve_exit_time(benchmark::State& state) {
  while (state.KeepRunning()) benchmark::DoNotOptimize(exit_time().error_estimate);
}

void evaluate_exit_time(benchmark::State& state) {
  const Solution<double> u = exit_time().u;
  const Matrix<double> points = random_points(many);
  while (state.KeepRunning()) benchmark::DoNotOptimize(u.values(points).data());
  state.counters["points"] = static_cast<double>(points.rows());
}

}  // namespace

void add_edge_benchmarks() {
  for (const EdgeRow& row : edge_rows) {
    for (const bool from_formula : {true, false}) {
      if (!from_formula && row.source == nullptr) continue;
      add(fmt::format("edges/{}/{}/{:g}", from_formula ? "formula" : "callable", row.name,
                      row.tolerance),
          1, [&row, from_formula](auto& state) { solve_row(state, row, from_formula); })
          ->Iterations(from_formula ? 20 : 1);
    }
  }
  add("edges/many/solve", 1, solve_exit_time);
  add("edges/many/evaluate", 1, evaluate_exit_time);
}

}  // namespace hypercheb::bench
