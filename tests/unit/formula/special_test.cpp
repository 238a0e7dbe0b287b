#include "formula/compiled.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

formula::Expression expression_of(const std::string& text) {
  formula::Graph<double> graph;
  const formula::NodeId root = formula::unroll(text, 1, graph);
  return {graph, root};
}

formula::Interval range_of(const formula::Expression& f, double lower, double upper) {
  return f.enclosures({{lower, upper}})[f.root()];
}

}  // namespace

TEMPLATE_LIST_TEST_CASE("special functions have the values that mpmath gives", "[formula]", Reals) {
  using T = TestType;
  const std::pair<const char*, const char*> cases[] = {
      {"sinc(2.5)", "0.23938885764158259762074188087446490868"},
      {"np.sinc(2.5)", "0.12732395447351626861510701069801148963"},
      {"gamma(0.25)", "3.625609908221908311930685155867672003"},
      {"gamma(-2.5)", "-0.94530872048294188122568932444861076416"},
      {"gamma(20.5)", "540624298233507504.47368736478082214123"},
      {"lgamma(-3.25)", "-0.62315345132099864662544730510871540926"},
      {"lgamma(1000.5)", "5908.6741758486774886838747340626248805"},
      {"besselj(0, 1)", "0.76519768655796655144971752610266322091"},
      {"besselj(3, -7.5)", "0.25806091319346031166265932323331136116"},
      {"besselj(0.25, 40)", "0.054911752342599731716587026467622291385"},
      {"besselj(-1.25, 3)", "-0.15161532999983208545163415598090257569"},
      {"besselj(30, 10)", "1.5510960782574670069121448242246421617e-12"},
      {"bessely(0, 0.125)", "-1.3896806251438405291558227774501869314"},
      {"bessely(-3, 9)", "0.20509487811877960660617172564280438621"},
      {"bessely(-0.75, 2)", "0.35912910099873954892594610089701304121"},
      {"besseli(1, -2)", "-1.590636854637329063382254424999666248"},
      {"besseli(-1.75, 0.5)", "-2.1205543429438264885388227678807669452"},
      {"besselk(0, 20)", "0.00000000057412378153365242927167020616229737814"},
      {"besselk(-2.25, 0.5)", "12.220647030680879517094641061289186541"}};
  for (const auto& [text, digits] : cases) {
    CAPTURE(text);
    CHECK(near(evaluate_constant<T>(text) / *parse_real<T>(digits), 1, 64 * epsilon<T>()));
  }
}

/// Each is 0, so its values are rounding errors, and the bound must hold them.
TEMPLATE_LIST_TEST_CASE("their identities hold within the rounding bound", "[formula]", Reals) {
  using T = TestType;
  const Matrix<T> points = (random_matrix<T>(40, 1, 1).array() + T(1.0625)) * 8;
  for (const char* zero :
       {"x*sinc(x) - sin(x)", "gamma(x + 1)/gamma(x)/x - 1", "lgamma(x) - log(gamma(x))",
        "gamma(-x)*gamma(x)*x*sin(pi*x)/pi + 1", "besselj(0.5, x) - sqrt(2/(pi*x))*sin(x)",
        "besselj(-0.5, x) - sqrt(2/(pi*x))*cos(x)", "j1(x)*y0(x) - j0(x)*y1(x) - 2/(pi*x)",
        "x*(i0(x)*k1(x) + i1(x)*k0(x)) - 1",
        "jv(4.25, x)*yv(3.25, x) - jv(3.25, x)*yv(4.25, x) - 2/(pi*x)",
        "sum(n, -25, 25, besselj(n, x/32)) - 1"}) {
    CAPTURE(zero);
    const Function<T> f = Formula(zero, 1).function<T>();
    const Vector<T> values = f.values(points);
    const Vector<T> bounds = Vector<T>::NullaryExpr(
        points.rows(), [&](Index k) { return formula::formula_of(f)->noise_at(points.row(k)); });
    CHECK((values.array().abs() <= bounds.array()).all());
    CHECK(bounds.minCoeff() <= 200 * epsilon<T>());
  }
}

TEMPLATE_LIST_TEST_CASE("their poles are infinite, and nothing throws", "[formula]", Reals) {
  using T = TestType;
  for (const char* holds :
       {"sinc(0) == 1", "sinc(1/0) == 0", "1/gamma(0) == 0", "1/gamma(-3) == 0",
        "1/gamma(1e9) == 0", "1/lgamma(-2) == 0", "y0(0) < -1e30", "yv(200, 1e-30) < -1e30",
        "k1(0) > 1e30", "kv(200, 1e-30) > 1e30", "k0(1e9) == 0", "i0(1e9) > 1e30",
        "iv(3, -15000) < -1e30", "j0(1/0) == 0", "abs(jv(7, 1e30)) < 1e-14", "jv(2, 0) == 0",
        "yv(-0.5, 0) == 0"}) {
    CAPTURE(holds);
    CHECK(evaluate_constant<T>(holds) == 1);
  }
  for (const char* undefined :
       {"y0(-1)", "k0(-1)", "jv(0.5, -1)", "gamma(0/0)", "sinc(0/0)", "j0(0/0)"}) {
    CHECK(throws<InputError>([&] { evaluate_constant<T>(undefined); }, "is nan"));
  }
  CHECK(throws<InputError>([] { Formula("besselj(x, 1)", 1); }, "must not depend"));
  CHECK(throws<InputError>([] { Formula("besselj(1e6, x)", 1); }, "at most 200"));
}

TEST_CASE("their enclosures are their ranges", "[formula]") {
  const Matrix<double> draws = random_matrix<double>(12, 2, 4);
  for (const char* text : {"sinc(x)", "j0(x)", "jv(3, x)", "jv(2.5, abs(x))", "jv(200, 210 + x)",
                           "yv(200, 210 + x)", "yv(1.5, 1 + abs(x))", "y0(0.1 + abs(x))", "i0(x)",
                           "i1(x)", "k1(1 + abs(x))", "gamma(1 + abs(x)/9)", "gamma(x/90 - 2.5)"}) {
    const formula::Expression f = expression_of(text);
    for (const auto& draw : draws.rowwise()) {
      const double centre = 20 * draw[0], radius = 20 * draw[1] * draw[1];
      CAPTURE(text, centre, radius);
      Vector<double> x = Vector<double>::LinSpaced(301, centre - radius, centre + radius);
      if (abs(centre) < radius) x[std::lround((radius - centre) / radius * 150)] = 0;
      const Vector<double> values = x.unaryExpr([&](double a) { return f(formula::Point{{a}}); });
      const formula::Interval range = range_of(f, x[0], x[300]);
      const double size = range.magnitude();
      CHECK(near(range.lower - values.minCoeff(), -size / 200, size / 200 + 1e-14 * size));
      CHECK(near(range.upper - values.maxCoeff(), size / 200, size / 200 + 1e-14 * size));
    }
  }
}

TEST_CASE("an enclosure of gamma knows its poles", "[formula]") {
  const formula::Expression gamma = expression_of("gamma(x)"),
                            logarithm = expression_of("lgamma(x)");
  CHECK(!isfinite(range_of(gamma, -1.5, -0.5).lower));
  CHECK(!isfinite(range_of(gamma, -0.5, 0).lower));
  CHECK(!isfinite(range_of(gamma, -1, -0.5).lower));
  CHECK(!isfinite(range_of(logarithm, -4.5, -3.5).upper));
  // The minima of |Γ| at 1.4616 and −3.6353.
  CHECK(near(range_of(gamma, 0, 5).lower, 0.8856031944108887, 1e-15));
  CHECK(near(range_of(logarithm, -4.01, 9).lower, log(0.24512753983436625), 1e-14));
}

}  // namespace hypercheb::test
