#include "stochastic/random_field/tensor_grid.hpp"

#include <algorithm>
#include <array>

#include "blas/dense.hpp"
#include "hypercheb/polynomial/basis.hpp"

namespace hypercheb::stochastic {

Matrix<double> orthonormal_legendre(const Vector<double>& x, Index degree) {
  Matrix<double> values = vandermonde<double>(Basis::legendre, x, static_cast<int>(degree));
  for (Index k = 0; k <= degree; ++k) values.col(k) *= sqrt(static_cast<double>(k) + 0.5);
  return values;
}

Matrix<double> tensor_values(const Matrix<double>& left, const Matrix<double>& middle,
                             const Matrix<double>& right) {
  return dense::product<double>(dense::product<double>(left, middle), right, dense::Use::plain,
                                dense::Use::transposed);
}

Minimum find_minimum(const GridFunction& f, const Box<double>& box) {
  Vector<double> lower = box.lower(), upper = box.upper();
  Minimum least{std::numeric_limits<double>::infinity(), lower};
  for (const Index count : {401, 41, 41, 41, 41, 41}) {
    const std::array<Vector<double>, 2> x{Vector<double>::LinSpaced(count, lower[0], upper[0]),
                                          Vector<double>::LinSpaced(count, lower[1], upper[1])};
    std::array<Index, 2> best{};
    const double value = f(x[0], x[1]).minCoeff(&best[0], &best[1]);
    if (value < least.value) least = {value, Eigen::Vector2d(x[0][best[0]], x[1][best[1]])};
    for (int axis = 0; axis < 2; ++axis) {
      lower[axis] = x[axis][std::max<Index>(best[axis] - 2, 0)];
      upper[axis] = x[axis][std::min(best[axis] + 2, count - 1)];
    }
  }
  return least;
}

}  // namespace hypercheb::stochastic
