// A tensor train with full cores: f(x) = G_1(x_1) ⋯ G_Q(x_Q), where G_k(x) = Σ_j φ_j(x) W_j for a
// few piecewise polynomials φ_j and small matrices W_j. The cores may take the axes in any order.
#pragma once

#include <functional>
#include <vector>

#include "axis/space.hpp"

namespace hypercheb::tensor {

template <Real T>
struct Core {
  int axis;
  axis::Space<T> space;
  Matrix<T> series;   ///< φ_j is in row j.
  Matrix<T> weights;  ///< The W_j, one below another.

  Index functions() const { return series.rows(); }
  Index left() const { return weights.rows() / functions(); }
  Index right() const { return weights.cols(); }
  auto slice(Index j) const { return weights.middleRows(j * left(), left()); }

  /// Σ_j factors[j] W_j.
  Matrix<T> combined(const Vector<T>& factors) const {
    Matrix<T> sum = Matrix<T>::Zero(left(), right());
    for (Index j = 0; j < functions(); ++j) sum += factors[j] * slice(j);
    return sum;
  }

  /// The weights of the transposed core, which carries values towards the first axis.
  Matrix<T> mirrored_weights() const {
    Matrix<T> mirrored(right() * functions(), left());
    for (Index j = 0; j < functions(); ++j) {
      mirrored.middleRows(j * right(), right()) = slice(j).transpose();
    }
    return mirrored;
  }
};

template <Real T>
using DenseTrain = std::vector<Core<T>>;

/// The φ_j or their slopes at points of the core's axis: count × functions.
template <Real T>
Matrix<T> functions_at(const Core<T>& core, const Vector<T>& x,
                       axis::Order order = axis::Order::value);

/// Row i of the result is rows.row(i) · Σ_j functions(i, j) W_j.
template <Real T>
Matrix<T> carried(const Matrix<T>& rows, const Matrix<T>& functions, const Matrix<T>& weights);

/// The products of the cores on either side of each bond, with a row for each point.
template <Real T>
struct PartialProducts {
  std::vector<Matrix<T>> before;  ///< [k] is G_1 ⋯ G_k, so the last holds the values.
  std::vector<Matrix<T>> after;   ///< [k] is the transpose of G_(k+1) ⋯ G_Q.
};

/// `mirrored` has the mirrored weights of each core.
template <Real T>
PartialProducts<T> partial_products(const DenseTrain<T>& train,
                                    const std::vector<Matrix<T>>& mirrored,
                                    const Matrix<T>& points);

template <Real T>
std::vector<Matrix<T>> mirrored_weights(const DenseTrain<T>& train) {
  std::vector<Matrix<T>> mirrored;
  for (const Core<T>& core : train) mirrored.push_back(core.mirrored_weights());
  return mirrored;
}

/// Calls body(first, count) for runs of so many points, on threads if the train makes that pay.
template <Real T>
void in_blocks(const DenseTrain<T>& train, Index points,
               const std::function<void(Index, Index)>& body);

/// Points are count × dim, and must be inside the box.
template <Real T>
Vector<T> values(const DenseTrain<T>& train, const Matrix<T>& points);
template <Real T>
Matrix<T> gradients(const DenseTrain<T>& train, const Matrix<T>& points);

/// The numbers that the train holds, which is about the multiplications that a value takes.
template <Real T>
Index stored_numbers(const DenseTrain<T>& train) {
  Index count = 0;
  for (const Core<T>& core : train) count += core.series.size() + core.weights.size();
  return count;
}

}  // namespace hypercheb::tensor
