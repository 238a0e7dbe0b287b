#include "hypercheb/approximation/adaptive.hpp"

#include "genz.hpp"
#include "hypercheb/formula/formula.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

double error_at_fresh_points(const AdaptiveFit<double>& fit, const Function<double>& f) {
  const Matrix<double> points =
      fit.expansion.box().from_reference(random_matrix<double>(3000, fit.expansion.dim(), 17));
  return distance(fit.expansion.values(points), f.values(points));
}

/// Returns how many of the five tolerances were reached.
int sweep_tolerances(const Function<double>& f, int dim) {
  int reached = 0;
  for (const double tolerance : {1e-4, 1e-6, 1e-8, 1e-10, 1e-12}) {
    const auto fit =
        fit_adaptive(f, Box<double>(dim), {.tolerance = tolerance, .max_samples = 60'000});
    const double error = error_at_fresh_points(fit, f);
    CAPTURE(tolerance, fit.samples);
    CHECK(fit.samples <= 60'000);
    CHECK(error <= 10 * fit.error_estimate + 1e-14);
    if (!fit.converged) break;
    CHECK(error <= 10 * tolerance * fit.magnitude);
    ++reached;
  }
  return reached;
}

Function<double> formula(const char* text, int dim) {
  return Formula(text, dim).function<double>();
}

}  // namespace

TEST_CASE("smooth functions reach each tolerance that is asked", "[approximation]") {
  for (const std::string_view name : genz_names) {
    CAPTURE(name);
    CHECK(sweep_tolerances(genz_function(name), 5) == 5);
    CHECK(sweep_tolerances(genz_function(name), 10) >= 1);
  }
  for (const auto& [text, dim] :
       std::vector<std::pair<const char*, int>>{{"exp(-sum(i, x[i]^2))", 3},
                                                {"cos(x*y)", 2},
                                                {"1/(1 + 25*x^2)", 1},
                                                {"sin(x)*sinh(y)", 2},
                                                {"sin(64*pi*x)", 1},
                                                {"cos(20*(x + y))", 2},
                                                {"prod(i, sin(pi*x[i]))", 3},
                                                {"exp(x) + 1e-6*sin(40*y)", 2},
                                                {"y + sin(x*y)/1000", 2}}) {
    INFO(text);
    CHECK(sweep_tolerances(formula(text, dim), dim) == 5);
  }
}

TEST_CASE("a kink converges only as far as it truly does", "[approximation]") {
  CHECK(sweep_tolerances(formula("abs(x - 0.3)^3", 1), 1) >= 3);
  CHECK(sweep_tolerances(formula("exp(y)*abs(x)^5", 2), 2) >= 3);
  CHECK(sweep_tolerances(formula("abs(x + y/2)", 2), 2) == 0);
  CHECK(fit_adaptive(formula("x > 0.1", 1), Box<double>(1)).stop == Stop::degree);
}

TEST_CASE("terms that vanish on the early nodes are found", "[approximation]") {
  for (const auto& [text, dim] :
       std::vector<std::pair<const char*, int>>{{"x*y*z", 3},
                                                {"1 + x3*x7*x11*x13*x17*x19", 20},
                                                {"sum(i, x[i])^2", 30},
                                                {"sin(pi*x5)*sin(pi*x9)", 12}}) {
    INFO(text);
    const auto fit = fit_adaptive(formula(text, dim), Box<double>(dim));
    CHECK(fit.converged);
    CHECK(fit.samples < 8000);
    CHECK(error_at_fresh_points(fit, formula(text, dim)) < 1e-9 * fit.magnitude);
  }
}

TEST_CASE("noise stops the fit soon, at the size of the noise", "[approximation]") {
  for (const int dim : {1, 4}) {
    const auto fit = fit_adaptive(formula("round(1e6*exp(sum(i, x[i])/Q))/1e6", dim),
                                  Box<double>(dim), {.tolerance = 1e-14});
    CHECK(fit.stop == Stop::plateau);
    CHECK(fit.samples < 10'000);
    CHECK(fit.error_estimate > 4e-7);
    CHECK(fit.error_estimate < 2e-5);
  }
}

TEST_CASE("a peak in a corner is neither hidden nor taken for noise", "[approximation]") {
  const Function<double> f = formula("exp(-x - y - z)", 3);
  const Box<double> box(3, 0, 100);
  const auto fit = fit_adaptive(f, box, {.tolerance = 1e-6});
  CHECK(fit.converged);
  CHECK(near(fit.expansion(Vector<double>::Zero(3)), 1.0, 1e-6));

  const auto starved = fit_adaptive(f, box, {.max_samples = 2000});
  CHECK(starved.stop == Stop::budget);
  CHECK(abs(starved.expansion(Vector<double>::Zero(3)) - 1) <= 1.001 * starved.error_estimate);
}

TEST_CASE("a callable whose samples are all equal is not trusted", "[approximation]") {
  const auto spike = [](const Vector<double>& x) { return (x.array() - 0.3).abs().sum() < 1e-3; };
  CHECK(fit_adaptive(spike, Box<double>(3)).warnings().at(0).find("same value") !=
        std::string::npos);
  CHECK(fit_adaptive<double>(2.0, Box<double>(3)).warnings().empty());
  CHECK(fit_adaptive(formula("2", 3), Box<double>(3)).warnings().empty());
}

TEST_CASE("a fit that converges has its estimate within the tolerance", "[approximation]") {
  for (int roundings = 8; roundings < 100; roundings += 4) {
    const double tolerance = roundings * epsilon<double>();
    const auto fit = fit_adaptive(formula("cos(9*x + y)", 2), Box<double>(2), {tolerance});
    CHECK(fit.converged == (fit.error_estimate <= tolerance * fit.magnitude));
  }
}

TEST_CASE("a structured binding names the members of release 1.0", "[approximation]") {
  const auto [f, error, magnitude, converged, stop, samples, validation] =
      fit_adaptive(formula("3*x", 1), Box<double>(1));
  CHECK(magnitude == 3);
  CHECK(samples == f.indices().size() + validation);
}

TEST_CASE("the budget counts every call", "[approximation]") {
  for (const Index budget : {8, 50, 700}) {
    Index calls = 0;
    const auto counted = [&](const Vector<double>& x) {
      return ++calls, genz("oscillatory", x.data(), 6);
    };
    const auto fit = fit_adaptive(counted, Box<double>(6), {.max_samples = budget});
    CHECK(fit.stop == Stop::budget);
    CHECK(fit.samples == calls);
    CHECK(calls <= budget);
  }
}

TEMPLATE_LIST_TEST_CASE("each precision fits to near its own floor", "[approximation]", Reals) {
  using T = TestType;
  const auto f = [](const Vector<T>& x) { return exp(x.sum()); };
  const auto fit =
      fit_adaptive(f, Box<T>(2), {.tolerance = 50 * static_cast<double>(epsilon<T>())});
  const T side = exp(T(1)) - exp(T(-1));
  CHECK(fit.converged);
  CHECK(near(fit.expansion.integral(), side * side, 500 * epsilon<T>()));
  CHECK(throws<InputError>(
      [&] { fit_adaptive(f, Box<T>(2), {.tolerance = static_cast<double>(epsilon<T>())}); },
      "floor"));
  CHECK(fit_adaptive<T>(T(0), Box<T>(3)).converged);
  CHECK(fit_adaptive<T>(T(2), Box<T>(0)).expansion.mean() == 2);
}

}  // namespace hypercheb::test
