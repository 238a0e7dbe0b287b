#include "polynomial/measure.hpp"

#include "test.hpp"

namespace hypercheb::test {
namespace {

template <Real T>
std::vector<Measure<T>> every_kind() {
  using M = Measure<T>;
  return {M::normal(3, 2),
          M::normal(0, 1).within(1, 4),
          M::gamma(T(1) / 2, 2),
          M::gamma(7, 1).within(0, 9),
          M::beta(T(3) / 10, T(5) / 2, -1, 3),
          M::triangular(0, 1, 4)};
}

}  // namespace

// The recurrences are closed forms, or come from other panels than this rule has.
TEMPLATE_LIST_TEST_CASE("the polynomials of a measure are orthonormal", "[polynomial]", Reals) {
  using T = TestType;
  constexpr int degree = 6;
  for (const Measure<T>& measure : every_kind<T>()) {
    const T from = measure.reach(0, 150), to = measure.reach(1, 150),
            mean = measure.jacobi_matrix(1).a[0];
    Matrix<T> gram = Matrix<T>::Zero(degree + 1, degree + 1);
    for (const auto& [a, b] : {std::pair(from, mean), std::pair(mean, to)}) {
      const GaussRule<T> rule = measure.rule_on(a, b, 2 * degree);
      const Vector<T> x = a + (b - a) * (rule.nodes.array() + 1) / 2;
      Matrix<T> values = Matrix<T>::Ones(x.size(), degree + 1);
      measure.polynomials(degree).values(x.data(), x.size(), degree, &values(0, 1));
      gram += values.transpose().lazyProduct(rule.weights.asDiagonal() * values);
    }
    gram /= T(gram(0, 0));
    CHECK(
        near(distance(gram, Matrix<T>::Identity(degree + 1, degree + 1)), 0, 1000 * epsilon<T>()));
  }
}

TEST_CASE("quantiles invert the integral of the density", "[polynomial]") {
  for (const Measure<double>& measure : every_kind<double>()) {
    const double from = measure.reach(0, 150), to = measure.reach(1, 150);
    for (const double level : {0.01, 0.3, 0.9}) {
      const double below = measure.rule_on(from, measure.quantile(level), 0).weights.sum();
      CHECK(near(below / measure.rule_on(from, to, 0).weights.sum(), level, 1e-10));
    }
  }
}

TEST_CASE("weighted Leja nodes are nested, and spread as the root of their number",
          "[polynomial]") {
  const auto normal = Measure<double>::normal(0, 1);
  const Vector<double> nodes = normal.leja_nodes(100);
  CHECK(nodes.head(10) == normal.leja_nodes(10));
  CHECK(near(nodes[1], sqrt(2.0), 0.03));
  CHECK(near(nodes.cwiseAbs().maxCoeff(), 20, 1));
}

}  // namespace hypercheb::test
