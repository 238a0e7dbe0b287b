// Point k of an interpolation rule takes, on each axis, the node numbered by member k's entry.
#include <fmt/format.h>

#include "approximation/rules/newton_grid.hpp"
#include "approximation/rules/rule_method.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/polynomial/cosine_transform.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "indices/lines.hpp"

namespace hypercheb {
namespace {

template <Real T>
class LejaInterpolation : public Rule<T>::Method {
 public:
  explicit LejaInterpolation(const IndexSet& indices) : Rule<T>::Method(indices) {
    grid_.reach(indices);
  }

  Matrix<T> points(Index first, Index count) const override {
    return grid_.points(this->indices(), first, count);
  }

  Vector<T> coefficients(const Vector<T>& values) const override {
    return grid_.coefficients(this->indices(), grid_.surpluses(this->indices(), values));
  }

  Matrix<T> weights(const Matrix<T>& functionals) const override {
    Matrix<T> result(functionals.rows(), functionals.cols());
    for (Index j = 0; j < result.cols(); ++j) {
      result.col(j) = grid_.weights(this->indices(), functionals.col(j));
    }
    return result;
  }

 private:
  NewtonGrid<T> grid_;
};

template <Real T>
class TensorInterpolation : public Rule<T>::Method {
 public:
  TensorInterpolation(const IndexSet& indices, ChebyshevNodes kind)
      : Rule<T>::Method(indices), kind_(kind) {
    for (int axis = 0; axis < indices.dim(); ++axis) {
      const int count = indices.max_degree(axis) + 1;
      nodes_.push_back(kind == ChebyshevNodes::gauss ? chebyshev_gauss_nodes<T>(count)
                                                     : chebyshev_lobatto_nodes<T>(count));
    }
  }

  Matrix<T> points(Index first, Index count) const override {
    Matrix<T> result(count, this->indices().dim());
    for (Index i = 0; i < count; ++i) {
      const std::vector<int> index = this->indices().multi_index(static_cast<Member>(first + i));
      for (Index q = 0; q < result.cols(); ++q) result(i, q) = nodes_[q][index[q]];
    }
    return result;
  }

  Vector<T> coefficients(const Vector<T>& values) const override {
    return along_each_axis(
        values, [&](const Matrix<T>& lines) { return chebyshev_coefficients(kind_, lines); });
  }

  Matrix<T> weights(const Matrix<T>& functionals) const override {
    const auto transposed = [&](const Matrix<T>& lines) {
      const Index n = lines.rows();
      require_memory(3 * std::pow(n, 2) * sizeof(T), "the weights of so long an axis",
                     "lower the degree");
      return dense::product<T>(chebyshev_coefficients<T>(kind_, Matrix<T>::Identity(n, n)), lines,
                               dense::Use::transposed);
    };
    Matrix<T> result(functionals.rows(), functionals.cols());
    for (Index j = 0; j < result.cols(); ++j) {
      result.col(j) = along_each_axis(functionals.col(j), transposed);
    }
    return result;
  }

 private:
  /// In a tensor set the lines of an axis have one length, and are the columns of a matrix.
  template <class Transform>
  Vector<T> along_each_axis(Vector<T> values, const Transform& transform) const {
    for (int axis = 0; axis < this->indices().dim(); ++axis) {
      const Lines& lines = this->indices().lines(axis);
      if (lines.size() == 0) continue;
      Matrix<T> columns(nodes_[axis].size(), lines.size());
      for (Index k = 0; k < columns.size(); ++k) columns(k) = values[lines.members[k]];
      columns = transform(columns);
      for (Index k = 0; k < columns.size(); ++k) values[lines.members[k]] = columns(k);
    }
    return values;
  }

  ChebyshevNodes kind_;
  std::vector<Vector<T>> nodes_;
};

}  // namespace

template <Real T>
Rule<T> interpolation_rule(const IndexSet& indices, PointKind points) {
  if (is_scattered(points)) {
    throw InputError(fmt::format(
        "{} points are for least squares; interpolate at leja, gauss or lobatto", name(points)));
  }
  require_memory(4.0 * indices.size() * sizeof(T) + 16 * static_cast<double>(indices.entry_count()),
                 fmt::format("interpolation on {} members", indices.size()), "lower the level");
  if (points == PointKind::leja) return Rule<T>(std::make_shared<LejaInterpolation<T>>(indices));
  if (!indices.is_tensor()) {
    throw InputError(fmt::format(
        "{} points need a tensor set; use the shape tensor, or leja points", name(points)));
  }
  return Rule<T>(std::make_shared<TensorInterpolation<T>>(
      indices, points == PointKind::gauss ? ChebyshevNodes::gauss : ChebyshevNodes::lobatto));
}

#define INSTANTIATE(T) template Rule<T> interpolation_rule(const IndexSet&, PointKind);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
