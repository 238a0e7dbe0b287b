#include "blas/dense.hpp"

#include "test.hpp"

namespace hypercheb::test {

TEMPLATE_LIST_TEST_CASE("dense solvers invert their products", "[core]", Reals) {
  using T = TestType;
  const Matrix<T> tall = random_matrix<T>(40, 12, 1);
  const Vector<T> x = random_matrix<T>(12, 1, 2);
  Matrix<T> gram = Matrix<T>::Zero(12, 12);
  dense::add_gram<T>(gram, tall);
  const Vector<T> b = dense::symmetric_product(gram, x);
  const Matrix<T> full = dense::product<T>(tall, tall, dense::Use::transposed);
  CHECK(distance(dense::solve(dense::lu(full), b), x) < 100 * epsilon<T>());

  REQUIRE(dense::cholesky(gram));
  Matrix<T> solved = b;
  dense::solve_cholesky<T>(gram, solved);
  CHECK(distance(solved, x) < 100 * epsilon<T>());
  CHECK(dense::lu<T>(Matrix<T>::Ones(3, 3)).singular);
}

TEMPLATE_LIST_TEST_CASE("the second difference has its known spectrum", "[core]", Reals) {
  using T = TestType;
  const int n = 9;
  Matrix<T> lower = 2 * Matrix<T>::Identity(n, n);
  for (int k = 1; k < n; ++k) lower(k, k - 1) = -1;
  const auto spectrum = dense::symmetric_spectrum(lower, dense::Want::vectors);
  for (int k = 0; k < n; ++k) {
    const T angle = pi<T>() * T(k + 1) / (n + 1);
    CHECK(near(spectrum.values[k], 2 - 2 * cos(angle), 30 * epsilon<T>()));
    CHECK(near<T>(abs(spectrum.vectors(0, k)), sin(angle) / sqrt(T(5)), 100 * epsilon<T>()));
  }
}

}  // namespace hypercheb::test
