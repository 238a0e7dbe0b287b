// The solution near edges, jumps and layers, its gradient and its fluxes.
#include "hypercheb/io/file.hpp"
#include "hypercheb/poisson/separated.hpp"
#include "papers/exit_time.hpp"
#include "poisson/problems.hpp"
#include "scratch_file.hpp"

namespace hypercheb::test {

TEST_CASE("a value near an edge has its own digits, and its own estimate", "[poisson]") {
  for (const int dim : {2, 3, 30}) {
    Matrix<double> points = Matrix<double>::Zero(2, dim);
    points.row(0).head(2).setConstant(1e-6 - 1);
    points.row(1).head(2) << 1 - 1e-3, 1e-7 - 1;
    const Field<double> u =
        poisson(Problem<double>(Box<double>(dim), 1.0), {.check_points = points});
    const Vector<double> errors = value_errors(u, points);
    for (const int k : {0, 1}) {
      const double exact = cube_exit_time(points.row(k).transpose());
      CHECK(near(u(points.row(k).transpose()), exact, errors[k] + 1e-13 * exact));
      CHECK(errors[k] < 1e-8 * exact);
    }
    CHECK(u.warnings().empty());
  }
}

TEMPLATE_TEST_CASE("the fluxes of a cube balance its source", "[poisson]", float, double) {
  using T = TestType;
  const Field<T> u = poisson(problem_of<T>(3, {{"source", "1"}}), {.fluxes = {{0, 0}, {2, 1}}});
  const T error = u.accuracy().flux_error_estimate.value();
  CHECK(error < T(100 * default_tolerance<T>));
  CHECK(near(u.flux(0, 0), T(-8) / 6, error));
  CHECK(near(u.flux(2, 1), T(-8) / 6, error));
}

TEST_CASE("a polynomial solution has its exact fluxes", "[poisson]") {
  const Field<double> u =
      poisson(problem_of(2, {{"box", "0:1,0:2"}, {"source", "-2*y"}, {"dirichlet", "x^2*y + y"}}));
  CHECK(near(u.flux(0, 1), 4, 1e-12));
  CHECK(near(u.flux(1, 0), -4.0 / 3, 1e-12));
}

TEST_CASE("beside a jump of the boundary values u is an angle", "[poisson]") {
  Problem<double> step = problem_of(2, {{"box", "-1:1,0:1"}, {"dirichlet", "x2_min:pi*(x < 0)"}});
  step.faces[0] = {Condition<double>::dirichlet(Formula("atan2(y, -1)", 2)),
                   Condition<double>::dirichlet(Formula("atan2(y, 1)", 2))};
  step.faces[1][1] = Condition<double>::dirichlet(Formula("atan2(1, x)", 2));
  const Matrix<double> near_jump{{1e-6, 2e-6}, {1e-4, 0}, {0.5, 0}};
  const Field<double> v = poisson(step, {.check_points = near_jump});
  CHECK(v.accuracy().converged());
  for (const auto& x : near_jump.rowwise()) {
    const Gradients<double> found = differentiate(v, x);
    CHECK(near(v(x.transpose()), std::atan2(x[1], x[0]), v.error_estimate()));
    CHECK(near(distance(found.values, Matrix<double>{{-x[1], x[0]}} / x.squaredNorm()), 0,
               *found.error_estimate));
    CHECK(*found.error_estimate * x.norm() < 1e-8);
  }
  const Matrix<double> unasked{{1e-8, 1e-8}};
  CHECK(has_warning(evaluate(v, unasked).warnings, "of an edge"));
  CHECK(has_warning(differentiate(v, unasked).warnings, "gradient's error estimate"));
  CHECK(poisson(step, {.check_points = Matrix<double>::Zero(1, 2)}).accuracy().missed());
}

TEST_CASE("the flux through a face that touches a jump is refused", "[poisson]") {
  const Problem<double> problem = problem_of(3, {{"dirichlet", "x1_min:1"}});
  CHECK(throws<InputError>([&] { poisson(problem, {.fluxes = {{1, 0}}}); }, "x2_min is infinite"));
  CHECK(poisson(problem, {.fluxes = {{0, 1}}}).flux(0, 1) < 0);
}

TEST_CASE("thin layers and long boxes are right inside their layers", "[poisson]") {
  check_against(poisson(problem_of(3, {{"box", "0:1"},
                                       {"source", "1e12"},
                                       {"reaction", "1e12"},
                                       {"neumann", "0"},
                                       {"dirichlet", "x1_min:0"}})),
                "1 - exp(-1e6*x)");
  check_against(poisson(problem_of(2, {{"box", "0:1e5,0:1"}, {"dirichlet", "x1_min:sin(pi*y)"}})),
                "exp(-pi*x)*sin(pi*y)");
}

TEST_CASE("a callable is sampled piece by piece between named breakpoints", "[poisson]") {
  const auto source = [](const Vector<double>& x) { return x[0] > 0.3 ? 1.0 : 0.0; };
  Problem<double> problem(Box<double>(2), source);
  problem.faces[1] = {Condition<double>::neumann(0.0), Condition<double>::neumann(0.0)};
  problem.breakpoints = {{0, 0.3}};
  check_against(poisson(problem), "0.1225*(x + 1) - max(x - 0.3, 0)^2/2");
  problem.breakpoints = {{0, 3}};
  CHECK(throws<InputError>([&] { poisson(problem); }, "outside the box"));
}

TEST_CASE("a formula that does not split is cut at its own jumps", "[poisson]") {
  const std::string u = "max(x, 0)^2/(3 + x + y)", s = "(3 + x + y)";
  const std::string source = "-(x > 0)*(2/" + s + " - 4*x/" + s + "^2 + 4*x^2/" + s + "^3)";
  check_against(poisson(problem_of(2, {{"source", source}, {"dirichlet", u}}), {.tolerance = 1e-8}),
                u);
}

TEST_CASE("a piecewise solution gives its polynomial, its statistics and its file", "[poisson]") {
  const Solution<double> u = solve(problem_of(2, {{"box", "0:1,0:2"}, {"source", "1 + x"}})).u;
  REQUIRE(u.accuracy().planes.rows() == 4);
  const Matrix<double> inner =
      u.box().from_reference(covered_part * random_matrix<double>(50, 2, 5));
  CHECK(near(distance(u.expansion()->values(inner), u.values(inner)), 0,
             1e-10 * *u.accuracy().magnitude));
  const Statistics<double> own = statistics<double>(u), of_polynomial = statistics(*u.expansion());
  CHECK(near(own.variance, of_polynomial.variance, 1e-9 * own.variance));
  CHECK(near(distance(own.sobol_first, of_polynomial.sobol_first), 0, 1e-9));
  const ScratchFile file;
  save<double>(file.path, u);
  const Field<double> loaded = load<double>(file.path);
  CHECK(loaded.values(inner) == u.values(inner));
  CHECK(loaded.accuracy().planes == u.accuracy().planes);
}

TEST_CASE("a piecewise solution is the source of another problem", "[poisson]") {
  // Both integrals are ∫ (L⁻¹1)².
  const Field<double> u = poisson(problem_of(2, {{"source", "1"}}), {.tolerance = 1e-8});
  const Field<double> v = poisson(Problem<double>(u.box(), u), {.tolerance = 1e-6});
  CHECK(v.accuracy().converged());
  CHECK(v.accuracy().samples == 0);
  CHECK(near(v.mean(), statistics(u).variance + u.mean() * u.mean(), v.error_estimate()));
}

}  // namespace hypercheb::test
