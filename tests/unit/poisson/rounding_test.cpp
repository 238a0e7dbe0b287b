// The choice of basis, and rounding part by part.
#include "hypercheb/approximation/fit.hpp"
#include "hypercheb/poisson/hybrid.hpp"
#include "hypercheb/poisson/poisson.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "polynomials.hpp"

namespace hypercheb::test {

TEMPLATE_LIST_TEST_CASE("the Legendre integrals are those of a Gauss rule", "[poisson]", Reals) {
  using T = TestType;
  const int degree = 6;
  const GaussRule<T> rule = gauss_legendre<T>(degree + 1);
  const Matrix<T> values = vandermonde(Basis::legendre, rule.nodes, degree);
  const Matrix<T> slopes = derivative_vandermonde(Basis::legendre, rule.nodes, degree);
  const Matrix<T> mass = values.transpose().lazyProduct(rule.weights.asDiagonal() * values);
  const Matrix<T> stiffness = slopes.transpose().lazyProduct(rule.weights.asDiagonal() * slopes);
  for (const IntegralRoute route : {IntegralRoute::exact, IntegralRoute::monomial}) {
    const BasisIntegrals<T> found = basis_integrals<T>(Basis::legendre, degree, route);
    CHECK(distance(found.mass, mass) < 1000 * epsilon<T>());
    CHECK(distance(found.stiffness, stiffness) < 10'000 * epsilon<T>());
  }
}

TEST_CASE("both bases give one solution, with every kind of face", "[poisson]") {
  using Condition = Condition<double>;
  Problem<double> mixed(uneven_box<double>(3), Formula("exp(x*y/9) + z", 3),
                        Condition::dirichlet(Formula("sin(x + z)", 3)));
  mixed.reaction = 2;
  mixed.faces[0][1] = Condition::neumann(Formula("y", 3));
  mixed.faces[2][0] = Condition::robin(1, 3, 1.0);
  const Problem<double> insulated(Box<double>(3), Formula("x*y + z^2 - 1/3", 3),
                                  Condition::neumann(0.0));
  const HybridRules<double> rules = hybrid_rules<double>(IndexSet::cross(3, 8));
  for (const Problem<double>& problem : {mixed, insulated}) {
    const Expansion<double> usual = solve(assemble(problem, rules)).u;
    const Expansion<double> other =
        solve(assemble(problem, rules, IntegralRoute::exact, Basis::legendre)).u;
    CHECK(other.basis() == Basis::legendre);
    CHECK(distance(other.in_basis(Basis::chebyshev).coefficients(), usual.coefficients()) < 1e-11);
  }
}

TEST_CASE("cancellation in the integrals shows in their part alone", "[poisson]") {
  const Problem<double> problem(Box<double>(2), Formula("exp(x + y)", 2));
  const IndexSet indices = IndexSet::cross(2, 16);
  const auto narrow = hybrid_rules<float>(indices);
  const auto wide = hybrid_rules<double>(indices);
  const Matrix<double> points = random_matrix<double>(50, 2, 1);
  const RoundingByPart sound = rounding_by_part(problem, narrow, wide, points);
  for (const double part : {sound.rule, sound.integrals, sound.assembly, sound.solve, sound.all}) {
    CHECK((part > 1e-10 && part < 1e-4));
  }
  const RoundingByPart lossy =
      rounding_by_part(problem, narrow, wide, points, IntegralRoute::monomial);
  CHECK(lossy.integrals > 100 * sound.integrals);
  CHECK(near(lossy.all, lossy.integrals, lossy.integrals / 10));
  CHECK(
      (lossy.rule == sound.rule && lossy.assembly == sound.assembly && lossy.solve == sound.solve));

  const auto other = hybrid_rules<float>(IndexSet::cross(2, 9));
  CHECK(throws<InputError>([&] { rounding_by_part(problem, other, wide, points); },
                           "same index set"));
}

TEST_CASE("rounding is checked for callables and fields too", "[poisson]") {
  const auto callable = [](const Vector<float>& x) { return std::exp(x[0] * x[1]); };
  const Field<float> f = fit(callable, Box<float>(2), {.tolerance = 1e-3, .check_rounding = true});
  const Box<float> part(2, 0, 1);
  for (const Field<float>& result :
       {f, fit(f, part, {.tolerance = 1e-2, .check_rounding = true}),
        poisson(Problem<float>(part, f), {.tolerance = 1e-2, .check_rounding = true}),
        poisson(Problem<float>(part, callable), {.tolerance = 1e-2, .check_rounding = true})}) {
    const Accuracy<float>& accuracy = result.accuracy();
    const float relative = accuracy.rounding_error.value_or(0) / accuracy.magnitude.value_or(1);
    CHECK((relative > 0 && relative < 30 * epsilon<float>()));
  }
}

}  // namespace hypercheb::test
