#include "hypercheb/poisson/heat.hpp"

#include "poisson/problems.hpp"

namespace hypercheb::test {
namespace {

template <Real T = double>
Field<T> heat_of(int dim, Overrides words) {
  words.emplace_back("dim", std::to_string(dim));
  const auto [problem, transient, options] = parse_heat_problem<T>("", words);
  return heat(problem, transient, options);
}

}  // namespace

TEMPLATE_LIST_TEST_CASE("a mode decays, with an output for each time", "[poisson]", Reals) {
  const std::string mode = "prod(i, cos(pi*x[i]/2))";
  const auto u = heat_of<TestType>(4, {{"initial", mode}, {"time", "0.25"}, {"time", "2"}});
  check_against(u.output("t=0.25"), "exp(-pi^2/4)*" + mode);
  check_against(u.output(1), "exp(-2*pi^2)*" + mode);
}

TEST_CASE("a tiny survival probability keeps its digits", "[poisson]") {
  const Field<double> u = heat_of(1000, {{"box", "0:1"}, {"initial", "1"}, {"time", "0.05"}});
  double one_axis = 0;
  for (int k = 1; k < 20; k += 2) {
    one_axis +=
        (k % 4 == 1 ? 4 : -4) / (k * pi<double>()) * exp(-0.05 * std::pow(k * pi<double>(), 2));
  }
  CHECK(near(u(Vector<double>::Constant(1000, 0.5)) / std::pow(one_axis, 1000), 1, 1e-10));
}

TEST_CASE("the source and the faces may move", "[poisson]") {
  const std::string wave = "sin(x + 2*y - 30*t)";
  check_against(heat_of(2, {{"initial", "sin(x + 2*y)"},
                            {"source", "5*" + wave + " - 28*cos(x + 2*y - 30*t)"},
                            {"drift", "x1:2"},
                            {"dirichlet", wave},
                            {"time", "1"}}),
                "sin(x + 2*y - 30)");
  check_against(heat_of(3, {{"source", "(t < 0.3)*sqrt(t)"}, {"neumann", "0"}, {"time", "0.7"}}),
                "2/3*0.3^1.5");
  check_against(heat_of(2, {{"initial", "1"},
                            {"source", "1"},
                            {"reaction", "-20"},
                            {"periodic", "all"},
                            {"time", "1"}}),
                "exp(20) + (exp(20) - 1)/20");
}

TEST_CASE("data that is concentrated at the start counts in full", "[poisson]") {
  check_against(heat_of(1, {{"source", "(t < 1e-12)*1e12"}, {"neumann", "0"}, {"time", "1e6"}}),
                "1");
  check_against(heat_of(1, {{"source", "1/sqrt(t)"}, {"neumann", "0"}, {"time", "1"}}), "2");
  CHECK(heat_of(1, {{"source", "1/t"}, {"neumann", "0"}, {"time", "1"}}).accuracy().missed());
}

TEST_CASE("a sudden boundary value spreads as an error function", "[poisson]") {
  check_against(
      heat_of(3, {{"box", "0:1"}, {"neumann", "0"}, {"dirichlet", "x1_min:1"}, {"time", "1e-8"}}),
      "erfc(x/2e-4)");
}

TEST_CASE("a callable may have the time, and a solution may start another", "[poisson]") {
  const auto exact = [](const Vector<double>& x) { return exp(x[0] + x[1] + 2 * x[2]); };
  const Problem<double> problem(Box<double>(2), 0.0,
                                Condition<double>::dirichlet(Datum<double>::in_time(exact)));
  check_against(heat(problem, {Formula("exp(x + y)", 2), {0.5}}), "exp(x + y + 1)");
  CHECK(throws<InputError>([&] { poisson(problem); }, "depends on the time"));

  const Problem<double> cold(Box<double>(5), 0.0);
  const Field<double> early = heat(cold, {1.0, {0.01}}), late = heat(cold, {1.0, {0.03}});
  const Field<double> again = heat(cold, {early, {0.02}}, {.tolerance = 1e-8});
  const Matrix<double> points = points_to_corners(cold.box);
  CHECK(again.accuracy().converged());
  CHECK(near(distance(again.values(points), late.values(points)), 0,
             again.error_estimate() + late.error_estimate()));
}

TEST_CASE("a heat equation with no meaning is refused", "[poisson]") {
  CHECK(throws<InputError>([] { heat_of(2, {{"initial", "1"}}); }, "needs a `time`"));
  CHECK(throws<InputError>([] { heat_of(2, {{"time", "0"}}); }, "positive"));
  CHECK(throws<InputError>([] { heat_of(2, {{"time", "1,1"}}); }, "twice"));
  CHECK(throws<InputError>(
      [] {
        heat_of(2, {{"time", "1"}, {"diffusion", "2 + x"}});
      },
      "the diffusion of x2 depends on x1"));
}

}  // namespace hypercheb::test
