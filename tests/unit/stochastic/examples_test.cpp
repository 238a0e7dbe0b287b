#include "papers/bieri_examples.hpp"
#include "test.hpp"

namespace hypercheb::test {

using namespace stochastic;

TEST_CASE("the benchmark's errors are the reference ones", "[stochastic]") {
  const std::array h1{2.1252, 1.0946, 0.55147, 0.27626}, l2{1.684e-1, 4.477e-2, 1.137e-2, 2.854e-3};
  for (int level = 0; level < 4; ++level) {
    const Mesh mesh(Box<double>(2), level);
    const ErrorNorms errors =
        error_norms(mesh, solve(bieri::benchmark(), mesh).values, bieri::benchmark_solution());
    CHECK(near(errors.h1 / h1[level], 1, 1e-4));
    CHECK(near(errors.l2 / l2[level], 1, 5e-4));
  }
}

TEST_CASE("cubature of the test integrals has the reference errors", "[stochastic]") {
  const Vector<double> gamma = bieri::amplitudes(20);
  const bieri::TestIntegral uniform = bieri::uniform_integral(6, gamma);
  CHECK(near(uniform.exact, 0.17122060186, 2e-11));
  CHECK(near(uniform.exact - SmolyakRule({Law::uniform, 20, 3}).mean(uniform.integrand), 4.61e-6,
             0.01e-6));
  const bieri::TestIntegral normal = bieri::normal_integral(gamma.head(5));
  CHECK(near(normal.exact, 2.810529716, 2e-9));
  CHECK(near(normal.exact - SmolyakRule({Law::normal, 5, 5}).mean(normal.integrand), 3.79e-4,
             0.01e-4));
  CHECK(throws<InputError>([&] { bieri::uniform_integral(5, gamma); }, "reach zero"));
}

TEST_CASE("collocation converges to the spectral solution of the example", "[stochastic]") {
  const bieri::SpectralStatistics exact = bieri::spectral_statistics(5, 4, 49);
  const Vector<double> x = Eigen::Vector2d(0, 0.5);
  CHECK(near(exact.mean.value(x, x)(0, 0), 0.1106735229, 2e-9));
  CHECK(near(exact.mean.value(x, x)(1, 1), 0.1500768039, 2e-9));
  CHECK(near(exact.variance.value(x, x)(0, 0), 2.738157e-5, 2e-11));
  CHECK(near(exact.variance.value(x, x)(1, 1), 6.748641e-5, 2e-11));

  const RandomDiffusionSolution sparse = solve(bieri::example(), {.modes = 5, .level = 3});
  const ErrorNorms mean = relative_errors(sparse.mesh, sparse.mean.values, exact.mean);
  CHECK(near(mean.h1, 3.45e-2, 0.01e-2));
  CHECK(near(mean.l2, 8.25e-4, 0.01e-4));
  CHECK(near(relative_errors(sparse.mesh, sparse.variance.values, exact.variance).l2, 7.08e-3,
             0.01e-3));
}

}  // namespace hypercheb::test
