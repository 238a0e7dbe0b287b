#include "poisson/separated/field_series.hpp"

#include "base/instantiate.hpp"
#include "blas/dense.hpp"
#include "expansion/restriction.hpp"

namespace hypercheb::separated {
namespace {

template <Real T>
int degree_on(const Field<T>& field, int axis) {
  return field.expansion() ? field.expansion()->indices().max_degree(axis) : field.degree();
}

/// The magnitudes come from twice as many Chebyshev points as the degree needs.
template <Real T>
std::vector<Series<T>> measured(const Matrix<T>& factors) {
  const auto degree = static_cast<int>(factors.rows()) - 1;
  const Vector<double> angles = Vector<double>::LinSpaced(2 * degree + 3, 0, pi<double>());
  const Vector<double> widths = angles.array().sin().abs();
  // Sizes need few digits, so double serves quad too, once each factor is scaled into its range.
  const Vector<T> units =
      factors.cwiseAbs().colwise().maxCoeff().cwiseMax(std::numeric_limits<T>::min());
  const Matrix<double> scaled =
      (factors * units.cwiseInverse().asDiagonal()).template cast<double>();
  const Matrix<double> sizes =
      dense::product<double>(vandermonde<double>(Basis::legendre, angles.array().cos(), degree),
                             scaled)
          .cwiseAbs();
  std::vector<Series<T>> result;
  result.reserve(factors.cols());
  for (Index f = 0; f < factors.cols(); ++f) {
    const T magnitude = units[f] * T(sizes.col(f).maxCoeff());
    Index length = factors.rows();
    while (length > 1 && abs(factors(length - 1, f)) <= epsilon<T>() * magnitude / 8) --length;
    result.push_back({factors.col(f).head(length), magnitude,
                      units[f] * T(sizes.col(f).dot(widths) / widths.sum()), T(0)});
  }
  return result;
}

}  // namespace

template <Real T>
std::vector<Series<T>> series_on(const tensor::SumOfProducts<T>& terms, const Field<T>& field,
                                 const Box<T>& box, int axis) {
  const int degree = degree_on(field, axis);
  if (!share_interval(field.box(), box, axis)) {
    const Matrix<T> change = restriction(Basis::legendre, degree, field.box(), box, axis);
    return measured(terms.series ? dense::product<T>(change, terms.series(axis)) : change);
  }
  if (terms.series) return measured(terms.series(axis));
  std::vector<Series<T>> polynomials;
  polynomials.reserve(degree + 1);
  for (int k = 0; k <= degree; ++k) polynomials.push_back(legendre_series<T>(k));
  return polynomials;
}

template <Real T>
void fix_at(tensor::SumOfProducts<T>& terms, const Field<T>& field, int axis, const T& x) {
  const Box<T> interval(1, field.box().lower()[axis], field.box().upper()[axis]);
  const Vector<T> reference = interval.to_reference(Matrix<T>::Constant(1, 1, x));
  Matrix<T> values = vandermonde<T>(Basis::legendre, reference, degree_on(field, axis));
  if (terms.series) values = dense::product<T>(values, terms.series(axis));
  tensor::fix_axis<T>(terms, axis, values.transpose());
}

#define INSTANTIATE(T)                                                                        \
  template std::vector<Series<T>> series_on(const tensor::SumOfProducts<T>&, const Field<T>&, \
                                            const Box<T>&, int);                              \
  template void fix_at(tensor::SumOfProducts<T>&, const Field<T>&, int, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
