// Diffusion, drift, reaction and periodic axes, against closed forms.
#include <fmt/format.h>

#include "poisson/problems.hpp"

namespace hypercheb::test {
namespace {

template <Real T = double>
void check_solves(int dim, const Overrides& words, const std::string& exact,
                  std::optional<double> tolerance = {}) {
  check_against(poisson(problem_of<T>(dim, words), {.tolerance = tolerance}), exact);
}

Closeness is_refused(int dim, const Overrides& words, const std::string& cause) {
  return throws<InputError>([&] { poisson(problem_of(dim, words)); }, cause);
}

}  // namespace

TEMPLATE_LIST_TEST_CASE("all three coefficients may vary along their axes", "[poisson]", Reals) {
  const std::string u = "exp(sum(i, x[i]))";
  const std::string source = u + "*sum(i, -(2 + x[i]) - 1 + i*x[i] + x[i]^2)";
  check_solves<TestType>(2,
                         {{"diffusion", "2 + x[i]"},
                          {"drift", "i*x[i]"},
                          {"reaction", "sum(i, x[i]^2)"},
                          {"source", source},
                          {"dirichlet", u},
                          {"robin", "x2_max:2,1,3*" + u}},
                         u, std::max(1e-16, 3000 * static_cast<double>(epsilon<TestType>())));
}

TEST_CASE("layers in series carry one flux", "[poisson]") {
  const Overrides wall{{"box", "0:1"},
                       {"diffusion", "1 + 999999*(x > 0.4)"},
                       {"neumann", "0"},
                       {"dirichlet", "x1_min:0"},
                       {"dirichlet", "x1_max:1"}};
  for (const int dim : {1, 2, 20})
    check_solves(dim, wall, "(min(x, 0.4) + max(x - 0.4, 0)/1e6)/(0.4 + 0.6e-6)");
}

TEST_CASE("a product of weights is divided out, as on a cylinder", "[poisson]") {
  const Overrides cylinder{
      {"box", "0:1"}, {"diffusion", "x"}, {"source", "x*(4 + pi^2*(1 - x^2))*sin(pi*y)"}};
  CHECK(is_refused(2, cylinder, "neumann=x1_min:0"));
  Overrides with_axis = cylinder;
  with_axis.emplace_back("neumann", "x1_min:0");
  check_solves(2, with_axis, "(1 - x^2)*sin(pi*y)");
  const std::string a = "exp(sum(i, x[i])/Q)", u = "sum(i, x[i])";
  check_solves(8,
               {{"diffusion", a},
                {"reaction", "2*" + a},
                {"source", a + "*(2*" + u + " - 1)"},
                {"dirichlet", u}},
               u);
}

TEST_CASE("a callable coefficient is surveyed for its jumps", "[poisson]") {
  Problem<double> problem =
      problem_of(2, {{"neumann", "0"}, {"dirichlet", "x1_min:0"}, {"dirichlet", "x1_max:1"}});
  problem.diffusion.assign(2, [](const Vector<double>& x) { return x[0] < 0.2 ? 1.0 : 4.0; });
  check_against(poisson(problem), "(min(x, 0.2) + 1 + max(x - 0.2, 0)/4)/1.4");
}

TEST_CASE("a strong drift has its layer at the outflow", "[poisson]") {
  for (const std::string b : {"10", "1000"}) {
    check_solves(2,
                 {{"box", "0:1"},
                  {"drift", b},
                  {"source", b},
                  {"neumann", "x2_min:0"},
                  {"neumann", "x2_max:0"}},
                 fmt::format("x - (exp({0}*(x - 1)) - exp(-{0}))/(1 - exp(-{0}))", b));
  }
}

TEST_CASE("periodic axes take drift, and the torus has the solution of mean zero", "[poisson]") {
  check_solves(2,
               {{"box", "0:1"},
                {"periodic", "x2"},
                {"drift", "x2:60"},
                {"source", "sin(pi*x)*(5*pi^2*cos(2*pi*y) - 120*pi*sin(2*pi*y))"}},
               "sin(pi*x)*cos(2*pi*y)");
  check_solves(5, {{"box", "0:2*pi"}, {"periodic", "all"}, {"source", "Q*sin(sum(i, x[i]))"}},
               "sin(sum(i, x[i]))");
  check_solves(2, {{"box", "0:1"}, {"periodic", "all"}, {"source", "sign(0.5 - x)"}},
               "(x - 0.5)*(abs(x - 0.5) - 0.5)/2");
  CHECK(is_refused(3, {{"box", "0:2"}, {"periodic", "all"}, {"source", "1"}}, "defect is 8;"));
}

TEST_CASE("a negative reaction is solved up to the first eigenvalue, and beyond it in 3-D",
          "[poisson]") {
  const std::string mode = "prod(i, sin(pi*x[i]))";
  check_solves(50, {{"box", "0:1"}, {"reaction", "-480"}, {"source", "(Q*pi^2 - 480)*" + mode}},
               mode);
  for (const int dim : {1, 2, 3}) {
    const std::string wave = "cos(9*sum(i, x[i]))";
    check_solves(dim, {{"box", "0:1"}, {"reaction", "-81*Q"}, {"dirichlet", wave}}, wave);
  }
  CHECK(is_refused(2, {{"box", "0:1"}, {"reaction", "-2*pi^2"}, {"source", "1"}}, "resonance"));
  CHECK(is_refused(2, {{"box", "0:1"}, {"reaction", "-5*pi^2"}, {"source", "1"}}, "resonance"));
  CHECK(
      is_refused(4, {{"box", "0:1"}, {"reaction", "-50"}, {"source", "1"}}, "up to 3 dimensions"));
  CHECK(has_warning(
      poisson(problem_of(2, {{"box", "0:1"}, {"reaction", "-49.348"}, {"source", "x"}})).warnings(),
      "near a resonance"));
}

TEST_CASE("one dimension takes hundreds of waves, and a diffusion that nearly vanishes",
          "[poisson]") {
  check_solves(1, {{"box", "0:1"}, {"reaction", "-1e6"}, {"dirichlet", "cos(1000*x)"}},
               "cos(1000*x)", 1e-8);
  check_solves(1, {{"box", "0:1"}, {"diffusion", "x + 1e-12"}, {"dirichlet", "x"}},
               "log1p(1e12*x)/log1p(1e12)");
}

TEST_CASE("what rounding hides of a coefficient is owned up to", "[poisson]") {
  const std::string c = "1000 + 0.05*x*y";
  const Field<float> u = poisson(
      problem_of<float>(2, {{"box", "0:1"}, {"reaction", c}, {"source", c}, {"neumann", "0"}}));
  CHECK(near(u(Vector<float>::Ones(2)), 1, u.error_estimate()));
  const Overrides film{{"diffusion", "1e-12 + (abs(x - 0.3) > 1e-12)"}, {"dirichlet", "x"}};
  CHECK(has_warning(poisson(problem_of(1, film)).warnings(), "rounding moves the breakpoint"));
}

TEST_CASE("what rounding does to a narrow peak of the source is owned up to", "[poisson]") {
  for (const double width : {1e-6, 1e-8, 1e-10, 1e-12}) {
    CAPTURE(width);
    const std::string peak = fmt::format("exp(-((x - 0.7137)/{0})^2)/{0}", width);
    const Field<double> u = poisson(problem_of(1, {{"source", peak}}));
    // Its mass is √π, and Green's function at 0 is (1 − x)/2.
    const double exact = std::sqrt(pi<double>()) * (1 - 0.7137) / 2;
    CHECK(near(u(Vector<double>::Zero(1)), exact, u.error_estimate()));
    CHECK(u.accuracy().converged() == (width == 1e-6));
  }
  // The two lobes of −u″ cancel, but their errors do not.
  const Field<float> u = poisson(
      problem_of<float>(1, {{"source", "1e4*(2 - 4e4*(x - 0.3148)^2)*exp(-1e4*(x - 0.3148)^2)"}}));
  CHECK(near(u(Vector<float>::Constant(1, 0.3148F)), 1, u.error_estimate()));
}

TEST_CASE("a coefficient that couples the axes is refused by name", "[poisson]") {
  CHECK(is_refused(2, {{"diffusion", "3 + x*y"}}, "the diffusion of x1: it couples"));
  CHECK(is_refused(3, {{"drift", "x2:x"}}, "the drift of x2: it couples"));
  CHECK(is_refused(9, {{"reaction", "x1*x9"}}, "the reaction: it couples"));
  CHECK(is_refused(5, {{"diffusion", "1 + (sum(i, (x[i] - 0.6)^2) < 1e-4)"}}, "couples"));
  CHECK(is_refused(2, {{"diffusion", "x"}}, "must be positive"));
  CHECK(throws<InputError>(
      [] {
        poisson(problem_of(2, {{"drift", "1"}}), {.set = SetDefinition{Shape::total, 2, 4}});
      },
      "hybrid"));
}

}  // namespace hypercheb::test
