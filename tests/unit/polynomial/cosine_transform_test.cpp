#include "hypercheb/polynomial/cosine_transform.hpp"

#include "blas/dense.hpp"
#include "hypercheb/polynomial/basis.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "test.hpp"

namespace hypercheb::test {

TEMPLATE_LIST_TEST_CASE("cosine transforms equal the Vandermonde product", "[polynomial]", Reals) {
  using T = TestType;
  for (const int count : {1, 2, 9, 100}) {
    const Matrix<T> coefficients = random_matrix<T>(count, 3, 1);
    for (const auto kind : {ChebyshevNodes::gauss, ChebyshevNodes::lobatto}) {
      const Vector<T> nodes = kind == ChebyshevNodes::gauss ? chebyshev_gauss_nodes<T>(count)
                                                            : chebyshev_lobatto_nodes<T>(count);
      const Matrix<T> values = chebyshev_values(kind, coefficients);
      const Matrix<T> slow =
          dense::product<T>(vandermonde(Basis::chebyshev, nodes, count - 1), coefficients);
      CHECK(distance(values, slow) <= 2 * T(count * count) * epsilon<T>());
      CHECK(distance(chebyshev_coefficients(kind, values), coefficients) < 20 * epsilon<T>());
    }
  }
}

}  // namespace hypercheb::test
