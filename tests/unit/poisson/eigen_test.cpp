#include "hypercheb/poisson/eigen.hpp"

#include "poisson/problems.hpp"

namespace hypercheb::test {
namespace {

template <Real T>
void check_eigenvalues(const Eigenvalues<T>& found, const Vector<T>& exact) {
  CAPTURE(found.warnings);
  CHECK(found.converged);
  REQUIRE(found.values.size() == exact.size());
  for (Index k = 0; k < exact.size(); ++k) {
    CHECK(near(found.values[k], exact[k],
               found.error_estimates[k] + 4 * epsilon<T>() * abs(exact[k])));
  }
}

}  // namespace

TEMPLATE_LIST_TEST_CASE("the cube has its sums of squares, with multiplicity", "[poisson]", Reals) {
  using T = TestType;
  const double tolerance = 3000 * static_cast<double>(epsilon<T>());
  const auto [eigenvalues, modes] = eigen(problem_of<T>(3, {{"box", "0:pi"}}), 11, {tolerance});
  check_eigenvalues(eigenvalues,
                    Vector<int>{{3, 6, 6, 6, 9, 9, 9, 11, 11, 11, 12}}.cast<T>().eval());
  check_against(modes.output(0), "sqrt(8)*prod(i, sin(x[i]))");
  check_against(modes.output("mode11"), "sqrt(8)*prod(i, sin(2*x[i]))");
}

TEST_CASE("a long axis supplies as many modes as are needed", "[poisson]") {
  const Vector<double> k = Vector<double>::LinSpaced(60, 1, 60);
  check_eigenvalues(eigen(problem_of(2, {{"box", "0:pi,0:100*pi"}}), 60).eigenvalues,
                    (1 + (k / 100).array().square()).matrix().eval());
}

TEST_CASE("oscillators, rings and the hydrogen atom", "[poisson]") {
  Vector<double> levels = Vector<double>::Constant(102, 102);
  levels[0] = 100;
  levels[101] = 104;
  check_eigenvalues(
      eigen(problem_of(100, {{"box", "-9:9"}, {"reaction", "sum(i, x[i]^2)"}}), 102).eigenvalues,
      levels);
  check_eigenvalues(eigen(problem_of(2, {{"box", "0:2*pi"}, {"periodic", "all"}}), 10).eigenvalues,
                    Vector<double>{{0, 1, 1, 1, 1, 2, 2, 2, 2, 4}});
  check_eigenvalues(eigen(problem_of(1, {{"box", "0:200"}, {"reaction", "-2/x"}}), 3).eigenvalues,
                    Vector<double>{{-1, -0.25, -1.0 / 9}});
  const Overrides legendre{{"diffusion", "1 - x^2"}, {"neumann", "0"}};
  check_eigenvalues(eigen(problem_of(1, legendre), 4).eigenvalues, Vector<double>{{0, 2, 6, 12}});
}

TEST_CASE("wells too far apart to feel each other all count", "[poisson]") {
  const Overrides wells{{"box", "-2.5:2.5"}, {"reaction", "1e6*(x - round(x))^2"}};
  check_eigenvalues(eigen(problem_of(1, wells), 6).eigenvalues,
                    Vector<double>{{1e3, 1e3, 1e3, 1e3, 1e3, 3e3}});
}

TEST_CASE("the ground mode of a deep double well is not vouched for", "[poisson]") {
  const auto [eigenvalues, mode] =
      eigen(problem_of(1, {{"box", "-2:2"}, {"reaction", "1000*(x^2 - 1)^2"}}), 1);
  CHECK(eigenvalues.converged);
  CHECK(mode.error_estimate() >= *mode.accuracy().magnitude);
  CHECK(has_warning(mode.warnings(), "close to another"));
}

TEST_CASE("an eigenproblem with no meaning is refused", "[poisson]") {
  const auto refused = [](const Overrides& words, const std::string& cause) {
    return throws<InputError>([&] { eigen(problem_of(2, words), 2); }, cause);
  };
  CHECK(refused({{"source", "1"}}, "the source must be 0"));
  CHECK(refused({{"periodic", "x2"}, {"drift", "1"}}, "complex"));
  CHECK(refused({{"diffusion", "2 + y"}}, "couples"));
  CHECK(throws<InputError>([] { eigen(problem_of(2, {}), 0); }, "count"));
}

}  // namespace hypercheb::test
