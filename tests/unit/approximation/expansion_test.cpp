#include "core/simd.hpp"
#include "expansion/evaluation.hpp"
#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/approximation/statistics.hpp"
#include "polynomials.hpp"

namespace hypercheb::test {

TEMPLATE_LIST_TEST_CASE("values and gradients equal the sum of the terms", "[approximation]",
                        Reals) {
  using T = TestType;
  const auto f = random_expansion(IndexSet::cross(3, 5), uneven_box<T>(3), 1);
  const Matrix<T> points = f.box().from_reference(random_matrix<T>(140, 3, 2));
  for (const Basis basis : {Basis::chebyshev, Basis::legendre}) {
    const Vector<T> values = f.in_basis(basis).values(points);
    const Matrix<T> gradients = f.in_basis(basis).gradients(points);
    for (Index i = 0; i < points.rows(); i += 7) {
      const Vector<T> x = points.row(i).transpose();
      CHECK(near(values[i], naive_value(f, x), 100 * epsilon<T>()));
      const auto axis = static_cast<int>(i % 3);
      CHECK(near(gradients(i, axis), naive_derivative(f, x, axis, 1), 1000 * epsilon<T>()));
    }
  }
}

TEMPLATE_TEST_CASE("each vector width agrees with the scalar path", "[approximation]", float,
                   double) {
  using T = TestType;
  const auto f = random_expansion(IndexSet::total(6, 5), Box<T>(6), 3);
  const Matrix<T> points = random_matrix<T>(301, 6, 4);
  const Recurrence<T> chebyshev(Basis::chebyshev, 5);
  simd::set_width(simd::Width::scalar);
  const Vector<T> values = f.values(points);
  const Vector<T> sums = moments<T>(f.indices(), chebyshev, points.col(0), points);
  for (const auto width : {simd::Width::baseline, simd::Width::avx2, simd::Width::avx512}) {
    simd::set_width(width);
    CHECK(distance(f.values(points), values) < 300 * epsilon<T>());
    CHECK(distance(moments<T>(f.indices(), chebyshev, points.col(0), points), sums) <
          1000 * epsilon<T>());
  }
}

TEST_CASE("x^2 y on another box has its integral, gradient and variance", "[approximation]") {
  const Box<double> box(Vector<double>{{1.0, -2.0}}, Vector<double>{{3.0, 5.0}});
  const auto f = fit(
      interpolation_rule<double>(IndexSet::total(2, 3)),
      [](const auto& x) { return x[0] * x[0] * x[1]; }, box);
  CHECK(near(f.integral(), 91.0, 1e-12));
  CHECK(distance(f.gradient(Vector<double>{{2.0, 1.0}}), Vector<double>{{4.0, 4.0}}) < 1e-13);
  // E x^2 = 13/3, E x^4 = 121/5, E y = 3/2, E y^2 = 19/3.
  const Statistics<double> found = statistics(f);
  const double variance = 121.0 / 5 * 19 / 3 - 6.5 * 6.5;
  CHECK(near(found.variance, variance, 1e-11));
  CHECK(near(found.sobol_first[0], (121.0 / 5 - 169.0 / 9) * 2.25 / variance, 1e-13));
  CHECK(near(found.sobol_total[1], 1 - found.sobol_first[0], 1e-13));
}

}  // namespace hypercheb::test
