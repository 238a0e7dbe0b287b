#include "blas/dense.hpp"
#include "hypercheb/polynomial/basis.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "hypercheb/polynomial/leja.hpp"
#include "test.hpp"

namespace hypercheb::test {
namespace {

template <Real T>
T moment(const GaussRule<T>& rule, int power) {
  T sum = 0;
  for (Index i = 0; i < rule.nodes.size(); ++i) {
    T term = rule.weights[i];
    for (int p = 0; p < power; ++p) term *= rule.nodes[i];
    sum += term;
  }
  return sum;
}

}  // namespace

TEMPLATE_LIST_TEST_CASE("Gauss rules are exact to degree 2n - 1", "[polynomial]", Reals) {
  using T = TestType;
  const T tolerance = 50 * epsilon<T>();
  for (const int count : {1, 2, 5, 12, 41}) {
    const auto legendre = gauss_legendre<T>(count);
    const auto jacobi = gauss_jacobi<T>(count, 1, 0);
    for (int p = 0; p < 2 * count; ++p) {
      CHECK(near(moment(legendre, p), p % 2 == 0 ? T(2) / T(p + 1) : T(0), tolerance));
      CHECK(near(moment(jacobi, p), p % 2 == 0 ? T(2) / T(p + 1) : T(-2) / T(p + 2), tolerance));
    }
  }
  const auto hermite = gauss_hermite<T>(5);
  CHECK(hermite.nodes[2] == 0);
  CHECK(near(moment(hermite, 8), T(105), 105 * tolerance));
  CHECK(near(moment(gauss_jacobi<T>(4, 2, 3), 0), T(16) / 15, tolerance));
}

TEMPLATE_LIST_TEST_CASE("the bases have their closed forms", "[polynomial]", Reals) {
  using T = TestType;
  const int degree = 20;
  const T angle = T(7) / 10;
  const Vector<T> x{{cos(angle), T(1)}};
  const Matrix<T> values = vandermonde(Basis::chebyshev, x, degree);
  const Matrix<T> slopes = derivative_vandermonde(Basis::chebyshev, x, degree);
  const Matrix<T> legendre_slopes = derivative_vandermonde(Basis::legendre, x, degree);
  for (int k = 0; k <= degree; ++k) {
    CHECK(near(values(0, k), cos(T(k) * angle), 50 * epsilon<T>()));
    CHECK(near(slopes(0, k), T(k) * sin(T(k) * angle) / sin(angle), 2000 * epsilon<T>()));
    CHECK(near(legendre_slopes(1, k), T(k * (k + 1)) / 2, 10000 * epsilon<T>()));
  }
  const Matrix<T> legendre = vandermonde(Basis::legendre, x, degree);
  const auto forth = change_of_basis<T>(Basis::chebyshev, Basis::legendre, degree);
  const auto back = change_of_basis<T>(Basis::legendre, Basis::chebyshev, degree);
  CHECK(distance(dense::product<T>(legendre, forth), values) < 200 * epsilon<T>());
  CHECK(distance(dense::product<T>(values, back), legendre) < 200 * epsilon<T>());
}

TEST_CASE("no point of a fine grid beats a Leja node", "[polynomial]") {
  const Vector<double> nodes = leja_nodes<double>(150);
  const Vector<double> grid = chebyshev_gauss_nodes<double>(4000);
  std::vector<double> products(grid.size(), 1);
  for (Index k = 0; k < nodes.size(); ++k) {
    double at_node = 1;
    for (Index j = 0; j < k; ++j) at_node *= abs(nodes[k] - nodes[j]);
    CHECK(at_node >= *std::max_element(products.begin(), products.end()) * (1 - 1e-12));
    for (Index i = 0; i < grid.size(); ++i) products[i] *= abs(grid[i] - nodes[k]);
  }
}

TEMPLATE_LIST_TEST_CASE("Leja nodes have the working precision", "[polynomial]", Reals) {
  using T = TestType;
  CHECK(near(leja_nodes<T>(4)[3], 1 / sqrt(T(3)), 2 * epsilon<T>()));
}

}  // namespace hypercheb::test
