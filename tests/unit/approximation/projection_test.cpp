#include "hypercheb/approximation/projection.hpp"

#include "polynomials.hpp"

namespace hypercheb::test {

TEMPLATE_LIST_TEST_CASE("a parabola has its known coefficients in both bases", "[approximation]",
                        Reals) {
  using T = TestType;
  const auto parabola = [](const Vector<T>& x) { return 10 * (x[0] - 1) * (x[0] - 1) - 1; };
  const auto in = [&](Basis basis) {
    return project(parabola, Box<T>(1, 1, 2), {2}, basis).coefficients();
  };
  CHECK(distance(in(Basis::chebyshev), Vector<T>{{T(11) / 4, T(5), T(5) / 4}}) <
        100 * epsilon<T>());
  CHECK(distance(in(Basis::legendre), Vector<T>{{T(7) / 3, T(5), T(5) / 3}}) < 100 * epsilon<T>());
}

TEST_CASE("the projections of exp have Bessel coefficients", "[approximation]") {
  const auto f = [](const Vector<double>& x) { return exp(x[0] + 2 * x[1]); };
  const auto chebyshev = project(f, Box<double>(2), {3, 5}, Basis::chebyshev);
  const auto legendre = project(f, Box<double>(2), {3, 5}, Basis::legendre);
  const auto in_chebyshev = [](int k, double a) {
    return (k == 0 ? 1 : 2) * std::cyl_bessel_i(k, a);
  };
  const auto in_legendre = [](int k, double a) {
    return (2 * k + 1) * sqrt(pi<double>() / (2 * a)) * std::cyl_bessel_i(k + 0.5, a);
  };
  for (Member k = 0; k < 24; ++k) {
    const std::vector<int> m = chebyshev.indices().multi_index(k);
    CHECK(near(chebyshev.coefficients()[k], in_chebyshev(m[0], 1) * in_chebyshev(m[1], 2), 1e-13));
    CHECK(near(legendre.coefficients()[k], in_legendre(m[0], 1) * in_legendre(m[1], 2), 1e-13));
  }
}

TEST_CASE("values on a grid are the values at its points", "[approximation]") {
  const auto f = random_expansion(IndexSet::cross(3, 5), uneven_box<double>(3), 1);
  std::vector<Vector<double>> axes(3);
  for (int q = 0; q < 3; ++q) {
    axes[q] = Vector<double>::LinSpaced(6 + q, f.box().lower()[q], f.box().upper()[q]);
  }
  CHECK(grid_points(axes)(1, 0) == axes[0][1]);
  CHECK(distance(values_on_grid(f, axes), f.values(grid_points(axes))) < 1e-13);
}

}  // namespace hypercheb::test
