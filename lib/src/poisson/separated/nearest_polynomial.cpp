#include "poisson/separated/nearest_polynomial.hpp"

#include "axis/profile.hpp"
#include "base/instantiate.hpp"
#include "base/largest.hpp"
#include "base/stacked.hpp"
#include "blas/dense.hpp"
#include "hypercheb/polynomial/basis.hpp"
#include "indices/tensor_positions.hpp"
#include "poisson/probes.hpp"
#include "poisson/separated/filter.hpp"

namespace hypercheb::separated {
namespace {

constexpr int lowest_degree = 64;

template <Real T>
constexpr int highest_nearest_degree = std::is_floating_point_v<T> ? 1024 : 512;

/// The damped Legendre coefficients on the whole axis of each factor, as a row.
template <Real T>
Matrix<T> damped_series(const tensor::Factors<T>& factors, int degree) {
  const axis::Space<T>& space = factors.space;
  const T lower = space.nodes.front(), upper = space.nodes.back();
  axis::Nodes<T> cuts = axis::panels_for(degree, lower, upper);
  append_all(cuts, space.nodes);
  axis::sort_nodes(cuts);
  const auto& [nodes, weights] = axis::panel_rule<T>();
  const Matrix<T> identity = Matrix<T>::Identity(space.degree + 1, space.degree + 1);
  Matrix<T> moments = Matrix<T>::Zero(space.size(), degree + 1);
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    const Index e = space.element_of(cuts[k - 1]);
    const Vector<T> x = axis::points_within(nodes, cuts[k - 1], cuts[k], space.length());
    const axis::Space<T> element{{space.nodes[e], space.nodes[e + 1]}, space.degree};
    const Vector<T> shares = weights * ((cuts[k] - cuts[k - 1]) / space.length() / 2);
    const Vector<T> places = (x.array() - lower) / space.length() * 2 - 1;
    dense::add_product<T>(moments.middleRows(e * identity.rows(), identity.rows()),
                          element.evaluate(identity, x) * shares.asDiagonal(), dense::Use::plain,
                          vandermonde(Basis::legendre, places, degree), dense::Use::plain);
  }
  const Vector<T> scales = Vector<T>::LinSpaced(degree + 1, 1, T(2 * degree + 1))
                               .cwiseProduct(filter_window(degree, epsilon<T>()));
  return dense::product<T>(factors.series, moments) * scales.asDiagonal();
}

template <Real T>
Expansion<T> polynomial_of_degree(const HeatIntegral<T>& u, int degree) {
  const tensor::TrainSum<T>& sum = u.sum();
  std::vector<Matrix<T>> series;
  for (const tensor::Factors<T>& factors : sum.groups)
    series.push_back(damped_series(factors, degree));
  Matrix<T> coefficients =
      multiply_out(sum, series[sum.group_of_axis.front()], series[sum.group_of_axis.back()]);
  coefficients(0, 0) += sum.constant;
  const IndexSet indices = IndexSet::tensor(std::vector<int>(sum.dim(), degree));
  return {indices, coefficients.reshaped()(tensor_positions(indices, Fastest::first_axis)), u.box(),
          Basis::legendre};
}

}  // namespace

template <Real T>
Expansion<T> nearest_polynomial(const HeatIntegral<T>& u, const T& error) {
  const Matrix<T> points = probes(u.box());
  const Vector<T> values = u.values(points);
  for (int degree = lowest_degree;; degree *= 2) {
    Expansion<T> f = polynomial_of_degree(u, degree);
    if (degree >= highest_nearest_degree<T> || largest<T>(f.values(points) - values) <= error)
      return f;
  }
}

#define INSTANTIATE(T) template Expansion<T> nearest_polynomial(const HeatIntegral<T>&, const T&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::separated
