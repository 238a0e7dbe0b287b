// The statistics of each form of function, against closed forms.
#include <numbers>

#include "field/fields.hpp"
#include "hypercheb/stochastic/mesh.hpp"
#include "hypercheb/stochastic/smolyak.hpp"

namespace hypercheb::test {

// Each factor sin(πx) has the mean 2/π and the mean square 1/2.
TEMPLATE_LIST_TEST_CASE("a separated solution has the Sobol indices of its product", "[field]",
                        Reals) {
  using T = TestType;
  const int dim = 8;
  const Field<T> u = lowest_mode<T>(dim, std::same_as<T, float> ? 1e-4 : 1e-7);
  REQUIRE(u.expansion() == nullptr);
  const T square = T(4 / std::numbers::pi / std::numbers::pi), half = T(1) / 2;
  const T variance = T(pow(half, dim) - pow(square, dim));
  const Statistics<T> found = statistics(u);
  CHECK(found.sobol_error < T(std::same_as<T, float> ? 1e-2 : 1e-5));
  CHECK(near(found.variance, variance, found.variance_error));
  for (int axis = 0; axis < dim; ++axis) {
    const T first = T(pow(square, dim - 1)) * (half - square) / variance;
    const T total = T(pow(half, dim - 1)) * (half - square) / variance;
    CHECK(near(found.sobol_first[axis], first, found.sobol_error));
    CHECK(near(found.sobol_total[axis], total, found.sobol_error));
  }
}

// u = 1000 + Σ i·x_i has the variances i²/3, and no interaction.
TEST_CASE("an offset does not spoil the Sobol indices of a separated solution", "[field]") {
  const int dim = 6;
  const Formula exact("1000 + sum(i, i*x[i])", dim);
  const auto u =
      poisson(Problem<double>(Box<double>(dim), 0.0, Condition<double>::dirichlet(exact)));
  const Statistics<double> found = statistics(u);
  CHECK(found.sobol_error < 1e-6);
  CHECK(near(found.variance, 91.0 / 3, found.variance_error));
  for (int i = 1; i <= dim; ++i) {
    CHECK(near(found.sobol_first[i - 1], i * i / 91.0, found.sobol_error));
    CHECK(near(found.sobol_total[i - 1], i * i / 91.0, found.sobol_error));
  }
}

TEST_CASE("a variance that is lost to cancellation is still within its error", "[field]") {
  const Problem<double> problem(Box<double>(5, 0, 1), Formula("Q*pi^2*prod(i, sin(pi*x[i]))", 5),
                                Condition<double>::dirichlet(1e8));
  const Statistics<double> found = statistics(poisson(problem));
  CHECK(near(found.variance, pow(0.5, 5) - pow(2 / std::numbers::pi, 10), found.variance_error));
  CHECK(mentions(found.warnings, "cancel"));
}

// |x − y| is linear on each triangle. Its mean given x is x² − x + 1/2, of variance 1/180.
TEST_CASE("a function on a mesh has exact statistics and gradients", "[field]") {
  const stochastic::Mesh mesh(Box<double>(2, 0, 1), 0, 3);
  const Field<double> f = stochastic::mesh_field(mesh, exact_values("abs(x - y)", mesh.points()));
  const Statistics<double> found = statistics(f);
  CHECK(near(found.mean, 1.0 / 3, 1e-15));
  CHECK(near(found.variance, 1.0 / 18, 1e-15));
  CHECK(distance(found.sobol_first, Vector<double>{{0.1, 0.1}}) < 1e-14);
  CHECK(distance(found.sobol_total, Vector<double>{{0.9, 0.9}}) < 1e-14);
  CHECK(distance(f.gradient(Vector<double>{{0.2, 0.1}}), Vector<double>{{1, -1}}) < 1e-14);
  CHECK(std::isinf(found.sobol_error));
}

TEST_CASE("a Smolyak interpolant is an expansion with the same values and mean", "[field]") {
  const stochastic::SmolyakRule rule({.dim = 4, .level = 4});
  const Formula f("exp(sum(i, x[i]/(2*i)))", 4);
  const Vector<double> values = rule.sample(f);
  const Expansion<double> expansion = rule.expansion(values, Box<double>(4));
  const Matrix<double> points = points_in(expansion.box());
  CHECK(distance(expansion.values(points), rule.interpolate(values, points)) < 1e-13);
  CHECK(near(expansion.mean(), rule.mean(f), 1e-14));
  const double error = distance(expansion.values(points), f.function<double>().values(points));
  CHECK(error <= assess(f, expansion).error_estimate());
}

TEST_CASE("statistics warn if the error is large beside the deviation", "[field]") {
  const Expansion<double> line(IndexSet::total(1, 1), Vector<double>{{1000, 1}}, Box<double>(1));
  CHECK(statistics(Field<double>(line, {.error_estimate = 1e-6})).warnings.empty());
  CHECK(mentions(statistics(Field<double>(line, {.error_estimate = 0.2})).warnings,
                 "standard deviation"));
}

}  // namespace hypercheb::test
