// A field as the data of a fit or a problem.
#include "base/stacked.hpp"
#include "field/fields.hpp"
#include "hypercheb/stochastic/mesh.hpp"

namespace hypercheb::test {

TEMPLATE_LIST_TEST_CASE("a polynomial is moved to a smaller box without interpolation", "[field]",
                        Reals) {
  using T = TestType;
  const Expansion<T> whole = random_expansion(IndexSet::cross(12, 4), Box<T>(12), 3);
  const Box<T> part(12, T(-0.25), T(0.5));
  const Field<T> f = fit(Field<T>(whole), part, {.tolerance = 1000 * double(epsilon<T>())});
  CHECK(f.accuracy().converged());
  CHECK(f.accuracy().samples == f.accuracy().validation_samples);
  const Matrix<T> points = points_in(part, 3);
  for (Index k = 0; k < points.rows(); ++k) {
    const Vector<T> x = points.row(k);
    const T plain_sum = naive_value(whole, x);
    const T its_rounding = sqrt(T(whole.indices().size())) * epsilon<T>() * abs(plain_sum);
    CHECK(near(f(x), plain_sum, f.error_estimate() + its_rounding));
  }
}

TEST_CASE("a looser fit of a fit is smaller, and its estimate covers both errors", "[field]") {
  const std::string text = "1/(4 + x + y + z)";
  const Field<double> fine = fit(Formula(text, 3), Box<double>(3));
  const Field<double> coarse = fit(fine, fine.box(), {.tolerance = 1e-4});
  const Matrix<double> points =
      stacked<Matrix<double>>(points_in(fine.box()), -Matrix<double>::Ones(1, 3));
  CHECK(coarse.accuracy().converged());
  CHECK(2 * coarse.expansion()->indices().size() < fine.expansion()->indices().size());
  CHECK(distance(coarse.values(points), exact_values(text, points)) <= coarse.error_estimate());

  const Field<double> again = fit(coarse, fine.box(), {.tolerance = 1e-10});
  CHECK(again.error_estimate() >= coarse.error_estimate());
  CHECK(again.accuracy().missed());
  CHECK(mentions(again.warnings(), "only known to"));
}

TEST_CASE("a solution of either form is the source of another problem, unsampled", "[field]") {
  for (const int dim : {2, 6}) {
    const Field<double> mode = lowest_mode<double>(dim, 1e-9);
    const Field<double> u = poisson(Problem<double>(mode.box(), mode), {.tolerance = 1e-6});
    const Matrix<double> points = points_in(u.box(), 5);
    CHECK(u.accuracy().converged());
    CHECK(u.accuracy().samples == 0);
    CHECK(distance(u.values(points), exact_values("prod(i, sin(pi*x[i]))/(Q*pi^2)", points)) <=
          u.error_estimate());
  }
}

TEST_CASE("a fit on a larger box gives the boundary data, and its error", "[field]") {
  const std::string harmonic = "exp(x)*cos(y) + x*z";
  const Field<double> data = fit(Formula(harmonic, 3), Box<double>(3), {.tolerance = 1e-7});
  const Problem<double> problem(Box<double>(3, -0.5, 1), 0.0, Condition<double>::dirichlet(data));
  const Field<double> u = poisson(problem, {.tolerance = 1e-5});
  const Matrix<double> points = points_in(u.box());
  CHECK(u.accuracy().converged());
  CHECK(u.accuracy().samples == 0);
  CHECK(u.error_estimate() >= data.error_estimate());
  CHECK(distance(u.values(points), exact_values(harmonic, points)) <= u.error_estimate());
  CHECK(poisson(problem, {.tolerance = data.error_estimate() / 100}).accuracy().missed());
}

TEST_CASE("a train is the source and the boundary data of a problem, unsampled", "[field]") {
  const std::string text = "1/(2 + sum(i, x[i])/Q)";
  const Box<double> box(6);
  const FitOptions<double> as_train{.tolerance = 1e-10, .method = FitMethod::train};
  const Field<double> source = fit(Formula("-2*(" + text + ")^3/Q", 6), box, as_train);
  const Field<double> data = fit(Formula(text, 6), box, as_train);
  const Field<double> u = poisson(Problem<double>(box, source, Condition<double>::dirichlet(data)),
                                  {.tolerance = 1e-7});
  const Matrix<double> points = points_in(box, 5);
  CHECK(u.accuracy().converged());
  CHECK(u.accuracy().samples == 0);
  CHECK(distance(u.values(points), exact_values(text, points)) <= u.error_estimate());
}

TEST_CASE("a fit sees a narrow peak of a solution, which no sample meets", "[field]") {
  const std::string r2 = "sum(i, (x[i] - 0.3 - i/20)^2)";
  const Formula source("300*(10 - 1200*" + r2 + ")*exp(-300*" + r2 + ")", 5);
  const Problem<double> problem(Box<double>(5, 0, 1), source, Condition<double>::dirichlet(1.0));
  const Field<double> u = poisson(problem, {.tolerance = 1e-4});
  CHECK(fit(u, u.box(), {.tolerance = 1e-3, .max_samples = 2500}).error_estimate() > 0.3);
  CHECK(fit(u, u.box(), {.set = SetDefinition{Shape::total, 5, 2}}).error_estimate() > 0.3);
}

TEST_CASE("a fit sees a spike on one vertex of a mesh", "[field]") {
  const stochastic::Mesh mesh(Box<double>(2, 0, 1), 5);
  Vector<double> values = exact_values("1 + x", mesh.points());
  values[mesh.vertex(100, 200)] += 1;
  const Field<double> f = stochastic::mesh_field(mesh, values);
  CHECK(fit(f, f.box(), {.tolerance = 1e-3, .max_samples = 5000}).error_estimate() > 0.3);
}

TEST_CASE("the warnings of data reach the result", "[field]") {
  const Field<double> rough =
      fit(Formula("abs(x)", 1), Box<double>(1), {.max_samples = 1500, .method = FitMethod::sparse});
  CHECK(mentions(fit(rough, rough.box(), {.tolerance = 0.1}).warnings(), "came with a warning"));
  CHECK(mentions(poisson(Problem<double>(rough.box(), rough), {.tolerance = 0.1}).warnings(),
                 "came with a warning"));
}

}  // namespace hypercheb::test
