#include "tensor/weighted_space.hpp"

#include "base/instantiate.hpp"
#include "base/stacked.hpp"
#include "blas/dense.hpp"

namespace hypercheb::tensor {
namespace {

template <Real T>
struct Table {
  Matrix<T> values;   ///< A row for each node, and a column for each function.
  Vector<T> weights;  ///< They sum to 1.
};

template <Real T>
Table<T> at_nodes(const axis::Space<T>& space, const Matrix<T>& series, const Measure<T>& measure,
                  int degree) {
  Table<T> table;
  for (Index e = 0; e < space.elements(); ++e) {
    const GaussRule<T> rule = measure.rule_on(space.nodes[e], space.nodes[e + 1], degree);
    table.values =
        stacked(std::move(table.values),
                dense::product<T>(vandermonde(Basis::legendre, rule.nodes, space.degree),
                                  series.middleCols(e * (space.degree + 1), space.degree + 1),
                                  dense::Use::plain, dense::Use::transposed));
    table.weights = stacked(std::move(table.weights), rule.weights);
  }
  table.weights /= table.weights.sum();
  return table;
}

}  // namespace

template <Real T>
Vector<T> means(const axis::Space<T>& space, const Matrix<T>& series, const Measure<T>& measure) {
  if (measure.is_uniform()) return space.means(series);
  const auto [values, weights] = at_nodes(space, series, measure, space.degree);
  return values.transpose() * weights;
}

template <Real T>
Matrix<T> orthonormal(const axis::Space<T>& space, const Matrix<T>& series,
                      const Measure<T>& measure) {
  if (measure.is_uniform()) return space.orthonormal(series);
  auto [values, weights] = at_nodes(space, series, measure, 2 * space.degree);
  // Without the value at the heaviest node, a constant leaves no rounding error.
  Index heaviest = 0;
  weights.maxCoeff(&heaviest);
  const Matrix<T> offset = values.row(heaviest);
  values.rowwise() -= offset.row(0);
  const Matrix<T> mean = weights.transpose() * values;
  return stacked<Matrix<T>>(offset + mean,
                            weights.cwiseSqrt().asDiagonal() * (values.rowwise() - mean.row(0)));
}

#define INSTANTIATE(T)                                                                  \
  template Vector<T> means(const axis::Space<T>&, const Matrix<T>&, const Measure<T>&); \
  template Matrix<T> orthonormal(const axis::Space<T>&, const Matrix<T>&, const Measure<T>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb::tensor
