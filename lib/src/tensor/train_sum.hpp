// A weighted sum of trains that share their links, and differ in their factors:
//
//   u(x) = constant + Σ_t weight_t Σ_paths ∏_q link weight · factor_(t, f)(x_q),
//
// where each factor is a piecewise polynomial.
#pragma once

#include <array>
#include <vector>

#include "axis/space.hpp"
#include "tensor/train.hpp"
#include "tensor/variance.hpp"

namespace hypercheb::tensor {

template <Real T>
struct Factors {
  axis::Space<T> space;
  Matrix<T> series;  ///< Factor f of term t is in row t + terms · f.

  /// Where u is given at an end, the noise in its values near there, however small they are; else
  /// 0. The factors are then as steep as the mesh allows, and their slopes cancel.
  std::array<T, 2> end_noise = {};
};

template <Real T>
struct TrainSum {
  Train<T> train;
  Vector<T> weights;  ///< Their number is a multiple of `lanes`.
  T constant = 0;
  std::vector<Factors<T>> groups;  ///< One for each set of axes with the same factors.
  std::vector<int> group_of_axis;

  int dim() const { return static_cast<int>(train.size()); }
  Index terms() const { return weights.size(); }
  const Factors<T>& on(int axis) const { return groups[group_of_axis[axis]]; }
  Index factors(int axis) const { return on(axis).series.rows() / terms(); }
};

/// The least number of terms that holds `count` of them.
inline Index padded_terms(Index count) { return (count + lanes - 1) / lanes * lanes; }

/// In one or two dimensions, Σ_t Σ_paths a(t) b(t)ᵀ, where a and b are rows of `first` and `last`.
/// Those are the factors of the two axes in any coordinates. The constant is left out.
template <Real T>
Matrix<T> multiply_out(const TrainSum<T>& sum, const Matrix<T>& first, const Matrix<T>& last);

/// Under the uniform measure, exactly: it sums over all pairs of terms, and of links in a layer.
template <Real T>
VarianceParts<T> variance_parts(const TrainSum<T>& given);

/// About the number of multiplications that variance_parts() takes.
template <Real T>
double variance_work(const TrainSum<T>& sum);

}  // namespace hypercheb::tensor
