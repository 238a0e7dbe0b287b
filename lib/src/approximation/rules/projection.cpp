#include "hypercheb/approximation/projection.hpp"

#include <fmt/format.h>

#include "approximation/rules/rule_method.hpp"
#include "base/instantiate.hpp"
#include "base/require.hpp"
#include "blas/dense.hpp"
#include "hypercheb/core/error.hpp"
#include "hypercheb/polynomial/cosine_transform.hpp"
#include "hypercheb/polynomial/gauss.hpp"
#include "indices/tensor_positions.hpp"

namespace hypercheb {
namespace {

template <Real T>
Index checked_size(const std::vector<Vector<T>>& axes, Index numbers_per_point) {
  double size = 1;
  for (const Vector<T>& axis : axes) size *= static_cast<double>(axis.size());
  require_memory(size * static_cast<double>(numbers_per_point) * sizeof(T),
                 fmt::format("a grid of {:.3g} points", size),
                 "use fewer points an axis, or a sparse set");
  return static_cast<Index>(size);
}

template <Real T>
Matrix<T> grid_rows(const std::vector<Vector<T>>& axes, Index first, Index count) {
  Matrix<T> points(count, std::ssize(axes));
  for (Index q = 0, stride = 1; q < points.cols() && count > 0; stride *= axes[q++].size()) {
    for (Index i = 0; i < count; ++i) points(i, q) = axes[q][(first + i) / stride % axes[q].size()];
  }
  return points;
}

/// Transforms the fastest axis of a tensor, of extent `rows`, and makes it the slowest. After every
/// axis has had its turn they are in their first order again.
template <Real T, class Transform>
Vector<T> transform_and_rotate(const Vector<T>& tensor, Index rows, const Transform& transform) {
  const Matrix<T> result =
      transform(Eigen::Map<const Matrix<T>>(tensor.data(), rows, tensor.size() / rows));
  Vector<T> rotated(result.size());
  Eigen::Map<Matrix<T>>(rotated.data(), result.cols(), result.rows()) = result.transpose();
  return rotated;
}

/// c_k = (k + ½) Σ_i w_i P_k(x_i) f(x_i), for each column of values.
template <Real T>
Matrix<T> legendre_coefficients(const Matrix<T>& values, int degree) {
  const GaussRule<T> rule = gauss_legendre<T>(static_cast<int>(values.rows()));
  Matrix<T> analysis = vandermonde(Basis::legendre, rule.nodes, degree);
  for (int k = 0; k <= degree; ++k) {
    analysis.col(k).array() *= rule.weights.array() * (T(2 * k + 1) / 2);
  }
  return dense::product<T>(analysis, values, dense::Use::transposed);
}

}  // namespace

template <Real T>
Expansion<T> project(const FunctionArgument<T>& f, const Box<T>& box,
                     const std::vector<int>& degrees, Basis basis, int nodes) {
  const IndexSet indices = IndexSet::tensor(degrees);
  if (indices.dim() != box.dim() || (nodes != 0 && nodes <= indices.max_degree())) {
    throw InputError(
        "a projection needs a degree for each axis of the box, and more nodes than any degree");
  }
  std::vector<Vector<T>> axes;
  for (const int degree : degrees) {
    const int count = nodes != 0 ? nodes : 2 * degree + 18;
    axes.push_back(basis == Basis::legendre ? gauss_legendre<T>(count).nodes
                                            : chebyshev_gauss_nodes<T>(count));
  }
  Vector<T> tensor = sample_in_runs<T>(f, checked_size(axes, 4), [&](Index first, Index count) {
    return box.from_reference(grid_rows(axes, first, count));
  });
  for (int q = 0; q < box.dim(); ++q) {
    tensor =
        transform_and_rotate(tensor, axes[q].size(), [&](const Matrix<T>& values) -> Matrix<T> {
          if (basis == Basis::legendre) return legendre_coefficients(values, degrees[q]);
          return chebyshev_coefficients(ChebyshevNodes::gauss, values).topRows(degrees[q] + 1);
        });
  }
  return {indices, tensor(tensor_positions(indices, Fastest::first_axis)), box, basis};
}

template <Real T>
Matrix<T> grid_points(const std::vector<Vector<T>>& axes) {
  return grid_rows(axes, 0, checked_size(axes, std::ssize(axes)));
}

template <Real T>
Vector<T> values_on_grid(const Expansion<T>& f, const std::vector<Vector<T>>& axes) {
  const IndexSet& indices = f.indices();
  const Index count = checked_size(axes, 4);
  if (std::ssize(axes) != f.dim() || count == 0) return f.values(grid_points(axes));
  double full = 1, largest = 1;
  for (int q = 0; q < f.dim(); ++q) {
    full *= indices.max_degree(q) + 1;
    largest *= static_cast<double>(std::max<Index>(indices.max_degree(q) + 1, axes[q].size()));
  }
  // A sparse set in high dimension would fill only a sliver of its tensor.
  if (largest > 4 * static_cast<double>(count + indices.size())) return f.values(grid_points(axes));

  Vector<T> tensor = Vector<T>::Zero(static_cast<Index>(full));
  tensor(tensor_positions(indices, Fastest::first_axis)) = f.coefficients();
  for (int q = 0; q < f.dim(); ++q) {
    const Vector<T> x = Box<T>(1, f.box().lower()[q], f.box().upper()[q]).to_reference(axes[q]);
    const Matrix<T> synthesis = vandermonde(f.basis(), x, indices.max_degree(q));
    tensor = transform_and_rotate(tensor, synthesis.cols(), [&](const Matrix<T>& coefficients) {
      return dense::product<T>(synthesis, coefficients);
    });
  }
  return tensor;
}

#define INSTANTIATE(T)                                                     \
  template Expansion<T> project(const FunctionArgument<T>&, const Box<T>&, \
                                const std::vector<int>&, Basis, int);      \
  template Matrix<T> grid_points(const std::vector<Vector<T>>&);           \
  template Vector<T> values_on_grid(const Expansion<T>&, const std::vector<Vector<T>>&);
HYPERCHEB_FOR_EACH_REAL(INSTANTIATE)

}  // namespace hypercheb
