// Fits to values that were computed elsewhere.
#pragma once

#include <optional>

#include "hypercheb/approximation/expansion.hpp"

namespace hypercheb {

struct SampleOptions {
  /// The basis. Without one, it is that of the grid if the points are one, and otherwise the set of
  /// `shape` whose level has the least leave-one-out error.
  std::optional<IndexSet> indices;
  Shape shape = Shape::total;
};

template <Real T>
struct SampleFit {
  Expansion<T> expansion;

  /// For the whole box. In least squares, the larger of `error_at_samples` and the standard error
  /// of the fit where the samples support it least. An interpolant has no spare sample, and this is
  /// the size of its highest terms, plus what the rounding of the coordinates may cause.
  T error_estimate;
  T error_at_samples;  ///< The largest leave-one-out error, or an interpolant's misfit.
  bool interpolates;
  std::optional<int> level;  ///< If cross-validation chose it.
};

/// Points (count × dim) that are the Leja, Gauss or Lobatto grid of a set, in any order and to
/// three decimals or more, are interpolated. Any others get least squares by pivoted QR.
template <Real T>
SampleFit<T> fit_samples(const Matrix<T>& points, const Vector<T>& values, const Box<T>& box,
                         const SampleOptions& options = {});

}  // namespace hypercheb
