#include "hypercheb/poisson/separated.hpp"

#include "core/simd.hpp"
#include "papers/exit_time.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

using Faces = Condition<double>;

template <Real T>
T largest_error(const Solution<T>& u, const std::string& exact, const Matrix<T>& reference) {
  const Matrix<T> points = u.box().from_reference(reference);
  return distance(u.values(points), Formula(exact, u.dim()).function<T>().values(points));
}

/// Checks the promise at fresh points.
template <Real T>
PoissonResult<T> check_solves(const Problem<T>& problem, const std::string& exact,
                              double tolerance = 1e-10) {
  CAPTURE(exact, problem.dim());
  PoissonResult<T> result = solve(problem, {.tolerance = tolerance});
  CHECK(result.converged);
  CHECK(result.warnings.empty());
  const Matrix<T> points = random_matrix<T>(20, problem.dim(), 7);
  CHECK(near(largest_error(result.u, exact, points), 0, T(tolerance) * result.magnitude));
  return result;
}

template <Real T>
Problem<T> dirichlet_problem(int dim, const std::string& source, const std::string& boundary) {
  return {Box<T>(dim), Formula(source, dim), Condition<T>::dirichlet(Formula(boundary, dim))};
}

}  // namespace

TEST_CASE("mean exit times agree with the series of the heat equation", "[poisson]") {
  for (const int dim : {1, 2, 3, 10, 20, 100, 300}) {
    CAPTURE(dim);
    Matrix<double> points = Matrix<double>::Zero(2, dim);
    points.row(1).setConstant(0.5);
    const auto result = solve(Problem<double>(Box<double>(dim), 1.0), {.check_points = points});
    CHECK(result.converged);
    for (const int k : {0, 1}) {
      const double exact = cube_exit_time(points.row(k).transpose());
      CHECK(near(result.u(points.row(k).transpose()), exact, 1e-10 * exact));
    }
  }
}

TEMPLATE_LIST_TEST_CASE("values, gradients and the mean reach the precision", "[poisson]", Reals) {
  using T = TestType;
  const double tolerance = 3000 * static_cast<double>(epsilon<T>());
  for (const int dim : {2, 7}) {
    const std::string u = "exp(sum(i, x[i])/Q)";
    const auto result = check_solves(dirichlet_problem<T>(dim, "-" + u + "/Q", u), u, tolerance);
    CHECK((result.u.expansion() != nullptr) == (dim == 2));
    Vector<T> x = random_matrix<T>(dim, 1, 3);
    x[0] = 1;
    const Vector<T> slopes = Vector<T>::Constant(dim, exp(x.mean()) / T(dim));
    CHECK(near(distance(result.u.gradient(x), slopes), 0, T(10 * tolerance)));
    T mean = 1;
    for (int q = 0; q < dim; ++q) mean *= T(dim) * (exp(1 / T(dim)) - exp(-1 / T(dim))) / 2;
    CHECK(near(result.u.mean(), mean, T(tolerance)));
    CHECK(near(result.boundary_residual, 0, T(10 * tolerance)));
  }
}

TEST_CASE("every vector width gives the bits of the scalar kernel", "[poisson]") {
  const auto u = solve(dirichlet_problem<double>(7, "sin(x + y)", "x*z"), {.tolerance = 1e-3}).u;
  const Matrix<double> points = random_matrix<double>(5, 7, 1);
  simd::set_width(simd::Width::scalar);
  const Matrix<double> expected = u.gradients(points);
  for (const auto width : {simd::Width::baseline, simd::Width::avx2, simd::Width::avx512}) {
    simd::set_width(width);
    CHECK(distance(u.gradients(points), expected) == 0);
  }
}

TEST_CASE("data that splits is solved in any dimension without sampling", "[poisson]") {
  const std::string sines = "prod(i, sin(pi*x[i]))", wave = "sin(1 + sum(i, x[i]))";
  CHECK(check_solves(dirichlet_problem<double>(10, "Q*pi^2*" + sines, "0"), sines).samples == 0);
  CHECK(check_solves(dirichlet_problem<double>(40, "Q*" + wave, wave), wave).samples == 0);
  const std::string bowl = "sum(i, x[i]^2)";
  CHECK(check_solves(dirichlet_problem<double>(100, "-2*Q", bowl), bowl).samples == 0);
}

TEST_CASE("data that does not split is interpolated", "[poisson]") {
  const std::string u = "1/(4 + sum(i, x[i])/Q)", f = "-2/(Q*(4 + sum(i, x[i])/Q)^3)";
  CHECK(check_solves(dirichlet_problem<double>(6, f, u), u).samples > 0);

  const std::string sines = "prod(i, sin(pi*x[i]))", mixed = sines + " + sin(x*y)";
  check_solves(dirichlet_problem<double>(8, "Q*pi^2*" + sines + " + (x^2 + y^2)*sin(x*y)", mixed),
               mixed);

  const auto callable = [](const Vector<double>& x) { return 3 * cos(x.sum()); };
  const auto boundary = [](const Vector<double>& x) { return cos(x.sum()); };
  check_solves(Problem<double>(Box<double>(3), callable, Faces::dirichlet(boundary)),
               "cos(x + y + z)");
}

TEST_CASE("an oscillating callable is solved, though u is far smaller than it", "[poisson]") {
  const double pi2 = pi<double>() * pi<double>();
  const auto source = [=](const Vector<double>& x) {
    return 409 * pi2 * sin(20 * pi<double>() * x[0]) * sin(3 * pi<double>() * x[1]);
  };
  check_solves(Problem<double>(Box<double>(2), source), "sin(20*pi*x)*sin(3*pi*y)");
  const auto ridge = [](const Vector<double>& x) { return 2700 * cos(30 * x.sum()); };
  const Faces boundary = Faces::dirichlet(Formula("cos(30*(x + y + z))", 3));
  check_solves(Problem<double>(Box<double>(3), ridge, boundary), "cos(30*(x + y + z))");
}

TEST_CASE("a split that overflows or cancels is not used", "[poisson]") {
  const Box<double> far(Vector<double>{{800, -801}}, Vector<double>{{801, -800}});
  check_solves(
      Problem<double>(far, Formula("-2*exp(x + y)", 2), Faces::dirichlet(Formula("exp(x + y)", 2))),
      "exp(x + y)");
  check_solves(
      Problem<double>(far, Formula("-40*(x + y)^3", 2), Faces::dirichlet(Formula("(x + y)^5", 2))),
      "(x + y)^5");
}

TEST_CASE("flux data on the unit square", "[poisson]") {
  Problem<double> problem(Box<double>(2, 0, 1), 0.0);
  problem.faces[0][1] = Faces::neumann(Formula("sin(2*pi*y)", 2));
  check_solves(problem, "sinh(2*pi*x)*sin(2*pi*y)/(2*pi*cosh(2*pi))");
}

TEST_CASE("data that jumps at an edge is solved, with a warning", "[poisson]") {
  for (const int dim : {2, 3, 6}) {
    CAPTURE(dim);
    Problem<double> problem(Box<double>(dim), 0.0);
    problem.faces[1][0] = Faces::dirichlet(1.0);
    const auto result = solve(problem);
    CHECK(result.converged);
    CHECK(near(result.u(Vector<double>::Zero(dim)), 0.5 / dim, 1e-10));
    CHECK(result.warnings.at(0).find("x1_min and x2_min") != std::string::npos);
    CHECK(result.boundary_residual > 0.01);
  }
}

TEST_CASE("pure Neumann data has the solution of mean zero, or none", "[poisson]") {
  for (const int dim : {2, 8}) {
    const std::string u = "prod(i, cos(pi*x[i]))";
    const Box<double> box(dim, 0, 1);
    check_solves(Problem<double>(box, Formula("Q*pi^2*" + u, dim), Faces::neumann(0.0)), u);
    Problem<double> problem(box, 1.0, Faces::neumann(0.0));
    CHECK(throws<InputError>([&] { solve(problem); }, "defect is 1;"));
    problem.faces[0][1] = Faces::neumann(-1.0);
    check_solves(problem, "1/6 - x^2/2");
  }
}

TEST_CASE("a nearly insulated end keeps its relative accuracy", "[poisson]") {
  const Problem<double> problem(Box<double>(1), 1.0, Faces::robin(1e-10, 1, 0.0));
  check_solves(problem, "1e10 + (1 - x^2)/2", 1e-12);
}

TEST_CASE("a thin boundary layer is resolved", "[poisson]") {
  Problem<double> problem(Box<double>(4), 0.0, Faces::neumann(0.0));
  problem.reaction = 1e6;
  problem.faces[0][1] = Faces::neumann(1e3);
  check_solves(problem, "exp(1000*(x - 1))");
}

TEST_CASE("a source with a jump is solved to the tolerance, also at the jump", "[poisson]") {
  const Problem<double> problem(Box<double>(1), Formula("x > 0.3", 1));
  const std::string exact = "0.1225*(x + 1) - max(x - 0.3, 0)^2/2";
  const Matrix<double> points = 0.3 + 0.02 * random_matrix<double>(200, 1, 1).array();
  for (const double tolerance : {1e-4, 1e-12}) {
    const auto result = solve(problem, {.tolerance = tolerance});
    CHECK(result.converged);
    CHECK(near(largest_error(result.u, exact, points), 0, result.error_estimate));
  }
}

TEST_CASE("what cannot be resolved is never called converged", "[poisson]") {
  const auto starved =
      solve(dirichlet_problem<double>(4, "sin(9*x*y*z*x4)", "0"), {.max_samples = 500});
  CHECK(!starved.converged);
  CHECK(starved.samples <= 500);
  CHECK(starved.warnings.at(0).find("the source does not split") != std::string::npos);
  CHECK(!solve(dirichlet_problem<double>(1, "1/(x - 0.3 + 1e-20)", "0"), {.tolerance = 1e-4})
             .converged);
}

TEST_CASE("a callable whose samples are all equal gets a warning", "[poisson]") {
  const auto ball = [](const Vector<double>& x) {
    return (x.array() - 0.3).matrix().norm() < 0.01;
  };
  const auto result = solve(Problem<double>(Box<double>(3), ball));
  CHECK(result.warnings.at(0).find("same value at every sample") != std::string::npos);
}

TEST_CASE("tensor grids do not forget a spike that an earlier sample hit", "[poisson]") {
  // The wave needs grids, and the spike is on the second Leja node of each axis.
  const auto source = [](const Vector<double>& x) {
    return cos(90 * x.sum()) + (x.sum() > 2 - 1e-7 ? 1 : 0);
  };
  const auto result =
      solve(Problem<double>(Box<double>(2), source), {.tolerance = 1e-4, .max_samples = 250'000});
  CHECK(!result.converged);
}

TEST_CASE("a problem with no meaning is refused with its cause", "[poisson]") {
  const auto refused = [](const Problem<double>& problem, const std::string& words) {
    return throws<InputError>([&] { solve(problem); }, words);
  };
  CHECK(refused(dirichlet_problem<double>(3, "y/x", "0"), "the source: the function is"));
  CHECK(refused(dirichlet_problem<double>(3, "1", "log(1 - z)"), "x3_max: the function is -inf"));
  CHECK(refused({Box<double>(3, 0, 1e-200), 1.0}, "rescale"));
  CHECK(throws<InputError>(
      [] { solve(Problem<double>(Box<double>(2), 1.0), {.tolerance = 1e-18}); }, "quad"));
}

TEST_CASE("another method's solution is judged by its true error", "[poisson]") {
  // ∏(1 − x²)/4 is a crude guess at the solution of −Δu = 1.
  Vector<double> coefficients = Vector<double>::Zero(9);
  const IndexSet indices = IndexSet::tensor(2, 2);
  for (const int i : {0, 2}) {
    for (const int j : {0, 2}) {
      coefficients[indices.find(std::vector{i, j}).value()] = i == j ? 0.0625 : -0.0625;
    }
  }
  const auto result =
      assess(Problem<double>(Box<double>(2), 1.0), {indices, coefficients, Box<double>(2)});
  const double at_centre = cube_exit_time(Vector<double>::Zero(2)) - 0.25;
  CHECK(!result.converged);
  CHECK(result.error_estimate >= at_centre);
  CHECK(result.error_estimate <= 1.5 * at_centre);
}

}  // namespace hypercheb::test
