#include "hypercheb/polynomial/integrals.hpp"

#include "papers/rational_integrals.hpp"
#include "test.hpp"

namespace hypercheb::test {

TEMPLATE_LIST_TEST_CASE("the closed forms equal exact rationals", "[polynomial]", Reals) {
  using T = TestType;
  const IntegralErrors errors = errors_against_rationals(chebyshev_integrals<T>(40));
  CHECK(errors.mass <= static_cast<double>(epsilon<T>()));
  CHECK(errors.stiffness <= static_cast<double>(4 * epsilon<T>()));
}

TEST_CASE("the monomial route is right at low degree and lost at high", "[polynomial]") {
  const auto error = [](int degree) {
    return errors_against_rationals(chebyshev_integrals<double>(degree, IntegralRoute::monomial));
  };
  CHECK(error(5).mass < 1e-13);
  CHECK(error(5).stiffness < 1e-13);
  CHECK(error(30).mass > 1);
}

TEST_CASE("the first integrals are those found by hand", "[polynomial]") {
  const auto integrals = chebyshev_integrals<double>(3);
  CHECK(near(integrals.mass(2, 2), 14.0 / 15, 1e-15));
  CHECK(near(integrals.mass(3, 1), -2.0 / 5, 1e-15));
  CHECK(near(integrals.stiffness(2, 2), 32.0 / 3, 1e-14));
  CHECK(integrals.mass(2, 1) == 0);
}

}  // namespace hypercheb::test
