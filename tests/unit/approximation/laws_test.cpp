#include "hypercheb/approximation/random_inputs.hpp"
#include "hypercheb/field/distribution.hpp"
#include "hypercheb/io/file.hpp"
#include "scratch_file.hpp"
#include "test.hpp"

namespace hypercheb::test {

TEMPLATE_LIST_TEST_CASE("a callable of inputs with laws has their statistics", "[approximation]",
                        Reals) {
  using T = TestType;
  const RandomInputs<T> inputs{parse_input<T>("z=normal(1,1/4)"),
                               parse_input<T>("k=lognormal(0,1/4)")};
  const double tolerance = std::same_as<T, float> ? 1e-4 : std::same_as<T, double> ? 1e-11 : 1e-22;
  const FitMethod method = GENERATE(FitMethod::sparse, FitMethod::train);
  const Field<T> f = fit([](const Vector<T>& x) -> T { return exp(x[0]) * x[1]; }, inputs,
                         {.tolerance = tolerance, .method = method});
  // It is lognormal, with the variance 1/8 of its logarithm.
  const T mean = exp(1 + T(1) / 16), own = exp(T(1) / 16) - 1, whole = exp(T(1) / 8) - 1;
  const Statistics<T> found = statistics(f);
  CHECK(f.accuracy().converged());
  CHECK(near(found.mean, mean, T(tolerance) * mean));
  CHECK(near(found.variance, mean * mean * whole, T(tolerance) * found.variance));
  CHECK(near(sobol_pairs(f).indices(1, 0), own * own / whole, T(tolerance)));

  const ScratchFile file;
  save(file.path, f);
  const Field<T> again = load<T>(file.path);
  CHECK(inputs_of(again)[1].law == inputs[1].law);
  CHECK(near(statistics(again).variance, found.variance, 8 * epsilon<T>()));
  CHECK(throws<InputError>([&] { again.integral(); }, "use its mean"));
}

TEST_CASE("the weights of a grid integrate the polynomials of its set", "[approximation]") {
  const RandomInputs<double> inputs{{"g", {LawKind::gamma, {3, 2}}},
                                    {"z", {LawKind::normal, {0, 1}}}};
  const auto [points, weights] = grid_points(inputs, IndexSet::total(2, 7));
  const Vector<double> values = points.col(0).array().cube() * points.col(1).array().pow(4);
  CHECK(near(weights.dot(values), 8.0 * 3 * 4 * 5 * 3, 1e-9));
}

TEST_CASE("a field keeps its error when it is fitted under laws", "[approximation]") {
  const Field<double> rough =
      fit(Formula("exp(x)", 1), Box<double>(1, 0, 1), {.set = SetDefinition{Shape::total, 1, 3}});
  const Field<double> f = fit(rough, RandomInputs<double>{parse_input<double>("t=beta(2,1,0,1)")});
  CHECK(f.accuracy().missed());
  CHECK(near(f.mean(), 2, f.accuracy().mean_error_estimate.value_or(0)));
}

}  // namespace hypercheb::test
