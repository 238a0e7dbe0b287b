// −Δu = f with a known u, from formulas and from callables. baselines.py solves the same problems.
#include "hypercheb/formula/formula.hpp"
#include "hypercheb/poisson/separated.hpp"
#include "workloads.hpp"

namespace hypercheb::bench {
namespace {

using Point = Vector<double>;

struct KnownSolution {
  const char* name;
  std::vector<int> dims;
  const char* source_formula;
  const char* boundary_formula;  ///< Null for zero boundary values.
  double (*source)(const Point&);
  double (*exact)(const Point&);
};

double exponential(const Point& x) { return exp(x.mean()); }
double bubble(const Point& x) { return (1 - x.array().square()).prod() * exponential(x); }

double waves(const Point& x) {
  double product = 1;
  for (const double coordinate : x) product *= sin(20 * pi<double>() * coordinate);
  return product;
}

double bubble_source(const Point& x) {
  const double rate = 1 / static_cast<double>(x.size());
  double product = 1, sum = 0;
  for (const double t : x) {
    sum = sum * (1 - t * t) + product * (2 + 4 * rate * t - rate * rate * (1 - t * t));
    product *= 1 - t * t;
  }
  return sum * exponential(x);
}

const std::array<KnownSolution, 3> solutions{{
    {"bubble",
     {3, 4, 5, 6},
     "exp(sum(i, x[i])/Q) * sum(i, prod(j, (j == i)*(2 + 4*x[j]/Q - (1 - x[j]^2)/Q^2) + (j != "
     "i)*(1 - x[j]^2)))",
     nullptr,
     bubble_source,
     bubble},
    {"waves",
     {2, 3},
     "Q*(20*pi)^2*prod(i, sin(20*pi*x[i]))",
     nullptr,
     [](const Point& x) {
       return static_cast<double>(x.size()) * std::pow(20 * pi<double>(), 2) * waves(x);
     },
     waves},
    {"exponential",
     {2, 3, 4},
     "-exp(sum(i, x[i])/Q)/Q",
     "exp(sum(i, x[i])/Q)",
     [](const Point& x) { return -exponential(x) / static_cast<double>(x.size()); },
     exponential},
}};

Problem<double> problem_of(const KnownSolution& known, int dim, bool from_formulas) {
  Condition<double> boundary;
  if (from_formulas) {
    if (known.boundary_formula != nullptr) boundary.data = Formula(known.boundary_formula, dim);
    return {Box<double>(dim), Formula(known.source_formula, dim), boundary};
  }
  if (known.boundary_formula != nullptr) boundary.data = Function<double>(known.exact);
  return {Box<double>(dim), Function<double>(known.source), boundary};
}

void solve_known(benchmark::State& state, const KnownSolution& known, int dim, bool from_formulas) {
  std::optional<PoissonResult<double>> result;
  while (state.KeepRunning()) {
    result = solve(problem_of(known, dim, from_formulas), {.tolerance = 1e-11});
  }
  const Matrix<double> points = random_points(dim);
  state.counters["error"] =
      (result->u.values(points) - Function<double>(known.exact).values(points))
          .cwiseAbs()
          .maxCoeff();
}

}  // namespace

void add_poisson_benchmarks() {
  for (const KnownSolution& known : solutions) {
    for (const int dim : known.dims) {
      for (const bool from_formulas : {true, false}) {
        add(fmt::format("poisson/{}/{}/{}", from_formulas ? "formula" : "callable", known.name,
                        dim),
            1,
            [&known, dim, from_formulas](auto& state) {
              solve_known(state, known, dim, from_formulas);
            })
            ->MinTime(0.1);
      }
    }
  }
}

}  // namespace hypercheb::bench
