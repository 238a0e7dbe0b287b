#include "poisson/separated/spectral/modes.hpp"

#include "blas/dense.hpp"
#include "test.hpp"

namespace hypercheb::test {

using axis::End;

TEMPLATE_LIST_TEST_CASE("low modes are the true ones, and all are orthonormal", "[poisson]",
                        Reals) {
  using T = TestType;
  const End<T> dirichlet{1, 0}, neumann{0, 1};
  const int degree = 96;
  const T quarter = pi<T>() * pi<T>() / 4;
  const std::tuple<End<T>, End<T>, T> cases[] = {
      {dirichlet, dirichlet, quarter}, {neumann, dirichlet, quarter / 4}, {neumann, neumann, T(0)}};
  for (const auto& [lower, upper, least] : cases) {
    const auto modes = separated::axis_modes<T>({lower, upper}, degree);
    CHECK(near(modes.eigenvalues[0], least, 16 * epsilon<T>() * least));
    Matrix<T> scaled = modes.shapes;
    for (int k = 0; k <= degree; ++k) scaled.row(k) /= sqrt(T(2 * k + 1));
    const Matrix<T> gram = dense::product<T>(scaled, scaled, dense::Use::transposed);
    CHECK(near(distance(gram, Matrix<T>::Identity(degree + 1, degree + 1)), 0,
               degree * epsilon<T>()));
  }
}

TEST_CASE("the least Robin eigenvalue is right from insulated to fixed ends", "[poisson]") {
  for (const double a : {1e-14, 1e-6, 1.0, 1e3, 1e6, 1e12, 1e30}) {
    const End<double> end{a / (1 + a), 1 / (1 + a)};
    // φ = cos(kx), so k·tan k = a.
    const double k = sqrt(separated::axis_modes<double>({end, end}, 256).eigenvalues[0]);
    CHECK(near(std::atan(a / k), k, 1e-14 * k));
  }
}

}  // namespace hypercheb::test
