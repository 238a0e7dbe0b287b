#include "axis/space.hpp"

#include "base/instantiate.hpp"
#include "blas/dense.hpp"
#include "hypercheb/polynomial/basis.hpp"

namespace hypercheb::axis {

template <Real T>
Matrix<T> Space<T>::evaluate(const Matrix<T>& series, const Vector<T>& x, Order order) const {
  Matrix<T> result = Matrix<T>::Zero(series.rows(), x.size());
  if (series.rows() == 0) return result;
  for (Index first = 0, count = 1; first < x.size(); first += count) {
    const Index e = element_of(x[first]);
    for (count = 1; first + count < x.size() && element_of(x[first + count]) == e;) ++count;
    const auto run = x.segment(first, count).array();
    const Vector<T> s = (run - nodes[e]) / width(e) - (nodes[e + 1] - run) / width(e);
    const Matrix<T> basis =
        order == Order::value
            ? vandermonde(Basis::legendre, s, degree)
            : Matrix<T>(derivative_vandermonde(Basis::legendre, s, degree) * (2 / width(e)));
    dense::add_product<T>(result.middleCols(first, count),
                          series.middleCols(e * (degree + 1), degree + 1), dense::Use::plain, basis,
                          dense::Use::transposed);
  }
  return result;
}

template <Real T>
Vector<T> Space<T>::means(const Matrix<T>& series) const {
  Vector<T> result = Vector<T>::Zero(series.rows());
  for (Index e = 0; e < elements(); ++e)
    result += width(e) / length() * series.col(e * (degree + 1));
  return result;
}

/// The elements' means pass into Haar's basis: each is compared with the mean of all before it.
template <Real T>
Matrix<T> Space<T>::orthonormal(const Matrix<T>& series) const {
  Matrix<T> result = series.transpose();
  T before = 0;
  for (Index e = 0; e < elements(); ++e) {
    const T share = width(e) / length();
    const Index first = e * (degree + 1);
    for (int k = 1; k <= degree; ++k) result.row(first + k) *= sqrt(share / T(2 * k + 1));
    if (e > 0) {
      result.row(first) -= result.row(0);
      result.row(0) += share / (before + share) * result.row(first);
      result.row(first) *= sqrt(share * before / (before + share));
    }
    before += share;
  }
  return result;
}

#define INSTANTIATE(T) template struct Space<T>;
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::axis
