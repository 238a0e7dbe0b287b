#include "field/fields.hpp"
#include "hypercheb/approximation/adaptive.hpp"
#include "hypercheb/poisson/hybrid.hpp"

namespace hypercheb::test {

TEMPLATE_LIST_TEST_CASE("a fit meets its tolerance, and its mean the estimate", "[field]", Reals) {
  using T = TestType;
  const Box<T> box(3, 0, 1);
  const Field<T> f = fit(Formula("exp(x + y + z)", 3), box);
  const Matrix<T> points = points_in(box);
  const T side = exp(T(1)) - 1;
  CHECK(f.accuracy().converged());
  CHECK(f.warnings().empty());
  CHECK(distance(f.values(points), exact_values("exp(x + y + z)", points)) <=
        T(default_tolerance<T>) * exp(T(3)));
  CHECK(near(f.mean(), side * side * side, f.error_estimate()));
  CHECK(f.provenance().parameters.at("function") == "exp(x + y + z)");
}

TEST_CASE("a method's own result gives the field with the same figures", "[field]") {
  const auto found = fit_adaptive(Formula("abs(x)", 1), Box<double>(1), {.max_samples = 2000});
  const Field<double> f = found.field();
  CHECK(f.accuracy().missed());
  CHECK(f.error_estimate() == found.error_estimate);
  CHECK(f.warnings() == found.warnings());
  CHECK(near(statistics(found).variance, 1.0 / 12, statistics(found).variance_error));
}

TEST_CASE("with a basis that is given, a tolerance is only a check", "[field]") {
  const Formula f("cos(9*x + y)", 2);
  const SetDefinition small{Shape::total, 2, 4}, large{Shape::total, 2, 30};
  const Field<double> poor = fit(f, Box<double>(2), {.set = small});
  CHECK(!poor.accuracy().tolerance_met);
  CHECK(mentions(poor.warnings(), "not resolved"));
  CHECK(fit(f, Box<double>(2), {.tolerance = 1e-6, .set = small}).accuracy().missed());
  CHECK(fit(f, Box<double>(2), {.tolerance = 1e-6, .set = large}).accuracy().converged());
}

TEST_CASE("a fit in two variables moves to grids, and stays within its estimate", "[field]") {
  const std::string text = "cos(70*x*y + 30*x)";
  const Field<double> f = fit(Formula(text, 2), Box<double>(2));
  const Matrix<double> points = points_in(f.box(), 2000);
  CHECK(f.accuracy().converged());
  CHECK(distance(f.values(points), exact_values(text, points)) <= 2 * f.error_estimate());
}

TEST_CASE("either solver reports the true error, and warns of a wrong exact solution", "[field]") {
  const Problem<double> problem(Box<double>(2, 0, 1), Formula("2*pi^2*sin(pi*x)*sin(pi*y)", 2));
  for (const bool is_hybrid : {false, true}) {
    SolveOptions<double> options{.exact = Formula("sin(pi*x)*sin(pi*y)", 2)};
    if (is_hybrid) options.set = SetDefinition{Shape::tensor, 2, 14};
    const Field<double> u = poisson(problem, options);
    CHECK(u.accuracy().true_error.value_or(1) < 1e-9);
    CHECK(u.warnings().empty());
    CHECK((u.details<Conditioning<double>>() != nullptr) == is_hybrid);
    options.exact = Formula("-sin(pi*x)*sin(pi*y)", 2);
    CHECK(mentions(poisson(problem, options).warnings(), "far above the estimate"));
  }
}

TEST_CASE("evaluation warns of values that the estimate does not vouch for", "[field]") {
  const Field<double> peak = fit(Formula("exp(-60*x^2)", 1), Box<double>(1), {.tolerance = 1e-6});
  CHECK(evaluate(peak, Matrix<double>{{0.1}}).warnings.empty());
  CHECK(mentions(evaluate(peak, Matrix<double>{{0.9}}).warnings, "below the error estimate"));

  const Problem<double> torsion(Box<double>(2), 1.0);
  const Matrix<double> corner{{0.999, 0.999}};
  CHECK(evaluate(poisson(torsion), corner).warnings.empty());
  const Field<double> sparse = poisson(torsion, {.set = SetDefinition{Shape::tensor, 2, 24}});
  CHECK(mentions(evaluate(sparse, corner).warnings, "outer 5%"));
}

TEST_CASE("a slice runs through its anchor, with the last axis fastest", "[field]") {
  const Field<double> f(random_expansion(IndexSet::total(3, 3), Box<double>(3, 0, 2), 1));
  const Slice<double> found = slice(f, {2, 0}, 3, Vector<double>{{1, 0.5, 1}});
  CHECK(distance(found.points.row(1), Matrix<double>{{1, 0.5, 0}}) == 0);
  CHECK(distance(found.points.row(3), Matrix<double>{{0, 0.5, 1}}) == 0);
  CHECK(near(found.values(3, 0), naive_value(*f.expansion(), Vector<double>{{0, 0.5, 1}}), 1e-13));
}

TEST_CASE("outputs keep their own accuracy, and are found by name", "[field]") {
  const Box<double> box(2);
  const Field<double> smooth = fit(Formula("x*y", 2), box);
  const Field<double> rough =
      fit(Formula("abs(x)", 2), box, {.max_samples = 2000, .method = FitMethod::sparse});
  const Field<double> both = Field<double>({smooth, rough}, {"stress", "load"})
                                 .with_names({{"length", "width"}, {"stress", "load"}});
  CHECK(both.output("stress").accuracy().converged());
  CHECK(both.output("load").accuracy().missed());
  CHECK(both.warnings() == rough.warnings());
  CHECK(both.axis("width") == 1);
  CHECK(near(evaluate(both, Matrix<double>{{0.5, 0.5}}).values(0, 0), 0.25, 1e-14));
}

}  // namespace hypercheb::test
