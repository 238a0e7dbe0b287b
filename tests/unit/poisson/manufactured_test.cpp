// Seeded problems over dimension, box, reaction and the kind of each face.
#include <fmt/format.h>

#include "hypercheb/poisson/separated.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

class Draws {
 public:
  explicit Draws(unsigned seed) : engine_(seed) {}

  int below(int count) { return static_cast<int>(engine_() % count); }
  double between(double lower, double upper) {
    return lower + (upper - lower) * below(1001) / 1000;
  }
  double power_of_ten(double lower, double upper) { return std::pow(10, between(lower, upper)); }

 private:
  std::mt19937 engine_;
};

/// u = g(s), where s = k·(x − centre) stays within [−1, 1]; each string is a formula in {0} = s.
struct Ridge {
  const char* value;
  const char* slope;
  const char* curvature;
  int largest_dim;
};

constexpr Ridge ridges[] = {{"exp(2*{0})", "2*exp(2*{0})", "4*exp(2*{0})", 12},
                            {"sin(1 + 9*{0})", "9*cos(1 + 9*{0})", "-81*sin(1 + 9*{0})", 12},
                            {"(0.5 + {0})^4", "4*(0.5 + {0})^3", "12*(0.5 + {0})^2", 8},
                            {"log(3 + {0})", "1/(3 + {0})", "-1/(3 + {0})^2", 4},
                            {"sqrt(1.2 + {0})", "0.5/sqrt(1.2 + {0})", "-0.25/(1.2 + {0})^1.5", 2}};

Box<double> draw_box(Draws& draws, int dim) {
  Vector<double> lower(dim), upper(dim);
  const double scale = draws.power_of_ten(-2, 2);
  for (int q = 0; q < dim; ++q) {
    lower[q] = scale * draws.between(-2, 2);
    upper[q] = lower[q] + scale * draws.power_of_ten(-0.5, 0.5);
  }
  return {lower, upper};
}

/// A problem with zero data.
Problem<double> draw_operator(Draws& draws, int dim) {
  Problem<double> problem(draw_box(draws, dim), 0.0);
  const double h = problem.box.half_width(0);
  if (draws.below(2) == 0) problem.reaction = draws.power_of_ten(-2, 3) / (h * h);
  for (auto& ends : problem.faces) {
    for (Condition<double>& end : ends) {
      const int kind = draws.below(3);
      if (kind == 1) end = Condition<double>::neumann(0.0);
      if (kind == 2) end = {-2, -h * draws.power_of_ten(-7, 3), 0.0};
    }
  }
  if (problem.is_pure_neumann()) problem.reaction = 1 / (h * h);
  return problem;
}

/// Gives the problem the data of a ridge, which it returns.
Formula manufacture(Draws& draws, const Ridge& ridge, Problem<double>& problem) {
  const int dim = problem.dim();
  Vector<double> k(dim);
  std::string s = "(0";
  for (int q = 0; q < dim; ++q) {
    k[q] = draws.between(-1, 1) / dim / problem.box.half_width(q);
    s += fmt::format(" + {}*(x{} - {})", k[q], q + 1, problem.box.centre(q));
  }
  const auto of_s = [&](const char* g) { return fmt::format(fmt::runtime(g), s + ")"); };
  const auto blend = [&](double a, double b, const char* g) {
    return Formula(fmt::format("{}*{} + {}*{}", a, of_s(ridge.value), b, of_s(g)), dim);
  };
  problem.source = blend(problem.reaction, -k.squaredNorm(), ridge.curvature);
  for (int q = 0; q < dim; ++q) {
    for (const int side : {0, 1}) {
      Condition<double>& end = problem.faces[q][side];
      end.data = blend(end.alpha, end.beta * (side == 0 ? -k[q] : k[q]), ridge.slope);
    }
  }
  return {of_s(ridge.value), dim};
}

/// Points of the covered part, half of their coordinates on its boundary.
Matrix<double> covered_points(const Box<double>& box, unsigned seed) {
  const Matrix<double> wide = 2 * random_matrix<double>(60, box.dim(), seed);
  return box.from_reference(covered_part * wide.cwiseMin(1).cwiseMax(-1));
}

}  // namespace

TEST_CASE("a manufactured problem is solved to a tenth of its tolerance", "[poisson]") {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Draws draws(seed);
    const Ridge& ridge = ridges[seed % std::size(ridges)];
    Problem<double> problem = draw_operator(draws, 1 + draws.below(ridge.largest_dim));
    const Formula exact = manufacture(draws, ridge, problem);
    const double tolerance = draws.power_of_ten(-12, -4);
    CAPTURE(seed, tolerance, exact.text());
    const auto result = solve(problem, {.tolerance = tolerance});
    CHECK(result.converged);
    const Matrix<double> points = covered_points(problem.box, seed);
    const double error = distance(result.u.values(points), exact.function<double>().values(points));
    CHECK(near(error, 0, tolerance * result.magnitude / 10));
    CHECK(near(error, 0, 10 * result.error_estimate));
  }
}

TEST_CASE("with singular edges, a converged solution agrees with a far finer one", "[poisson]") {
  for (unsigned seed = 0; seed < 16; ++seed) {
    Draws draws(1000 + seed);
    Problem<double> problem = draw_operator(draws, 2 + draws.below(4));
    problem.source = 1 / std::pow(problem.box.half_width(0), 2);
    problem.faces[0][1].data = draws.between(-1, 1);
    const double tolerance = draws.power_of_ten(-5, -3);
    CAPTURE(seed, tolerance);
    const auto result = solve(problem, {.tolerance = tolerance});
    const auto finer = solve(problem, {.tolerance = tolerance / 100});
    CHECK(result.converged);
    const Matrix<double> points = covered_points(problem.box, seed);
    CHECK(near(distance(result.u.values(points), finer.u.values(points)), 0,
               tolerance * result.magnitude));
  }
}

}  // namespace hypercheb::test
