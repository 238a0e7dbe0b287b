#include "axis/survey.hpp"

#include "axis/projection.hpp"
#include "hypercheb/formula/formula.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

/// From samples alone, as of a callable.
template <Real T>
axis::Profile<T> surveyed(const std::string& formula) {
  const Function<T> f = Formula(formula, 1).function<T>();
  return axis::survey<T>([f](const Vector<T>& x) { return f.values(x); }, T(-1), T(1));
}

}  // namespace

TEMPLATE_LIST_TEST_CASE("a jump is found to the last digit, and a smooth function has none",
                        "[axis]", Reals) {
  using T = TestType;
  const auto found = surveyed<T>("exp(x)*(x > 0.3) + (x < -1/3) + sign(x)");
  REQUIRE(found.breaks.size() == 3);
  CHECK(near(found.breaks[0], T(-1) / 3, epsilon<T>()));
  CHECK(found.breaks[1] == 0);
  CHECK(near(found.breaks[2], T(3) / 10, epsilon<T>()));
  for (const char* smooth : {"sin(40*x)", "exp(-400*(x - 0.2)^2)", "1/(1 + 900*x^2)"}) {
    CHECK(surveyed<T>(smooth).breaks.empty());
  }
}

TEMPLATE_TEST_CASE("a jump is found wherever it is", "[axis]", float, double) {
  using T = TestType;
  const Vector<T> places = T(0.999) * random_matrix<T>(400, 1, 2);
  for (const T& place : places) {
    const auto step = [&](const Vector<T>& x) -> Vector<T> {
      return (x.array() > place).template cast<T>();
    };
    const axis::Nodes<T> breaks = axis::survey<T>(step, -1, 1).breaks;
    REQUIRE(breaks.size() == 1);
    CHECK(near(breaks[0], place, epsilon<T>()));
  }
}

TEST_CASE("a kink is found wherever it is", "[axis]") {
  const Vector<double> places = 0.999 * random_matrix<double>(200, 1, 3);
  for (const double place : places) {
    const auto kink = [&](const Vector<double>& x) -> Vector<double> {
      return (x.array() - place).abs();
    };
    const axis::Nodes<double> breaks = axis::survey<double>(kink, -1, 1).breaks;
    REQUIRE(breaks.size() == 1);
    CHECK(near(breaks[0], place, 1e-10));
  }
}

TEST_CASE("kinks and singular ends are breaks", "[axis]") {
  CHECK(surveyed<double>("abs(x - 0.5)").breaks == std::vector{0.5});
  CHECK(surveyed<double>("max(x + 0.25, 0)^2").breaks == std::vector{-0.25});
  CHECK(surveyed<double>("sqrt(1 + x)").breaks == std::vector{-1.0});
  CHECK(surveyed<double>("floor(10*x + 0.5)").breaks.size() == 20);
}

TEST_CASE("the series of a step has its exact coefficients", "[axis]") {
  const Vector<double> series = legendre_series(surveyed<double>("x > 0.3"), 256);
  REQUIRE(series.size() == 257);
  for (const unsigned k : {1U, 2U, 50U, 256U}) {
    CHECK(near(series[k], (std::legendre(k - 1, 0.3) - std::legendre(k + 1, 0.3)) / 2, 1e-12));
  }
}

}  // namespace hypercheb::test
