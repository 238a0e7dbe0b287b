// Fits to a table of samples, as the command line makes them.
#pragma once

#include <optional>

#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/field/field.hpp"

namespace hypercheb {

/// Values that were computed or measured elsewhere.
template <Real T>
struct Samples {
  Matrix<T> points;  ///< count × dim
  Matrix<T> values;  ///< count × outputs
  Box<T> box;
  VariableNames names = {};  ///< Several outputs without names are called y1, y2, ….
};

/// The box for points (count × dim) that came without one: [−1, 1]^dim if that holds them, and
/// otherwise the range of each coordinate.
template <Real T>
Box<T> default_box(const Matrix<T>& points);

template <Real T>
struct DataFitOptions {
  /// The error, relative to the largest |value|, at which the search stops.
  std::optional<double> tolerance = {};

  /// The basis. Without one it is chosen as fit_samples() does.
  std::optional<SetDefinition> set = {};
  Shape shape = Shape::total;
  Basis basis = Basis::chebyshev;  ///< That of the result's coefficients.

  /// Measure the rounding error against the next higher precision.
  bool check_rounding = false;
  Matrix<T> check_points = {};  ///< Points (count × dim) where that is measured too.
};

/// Interpolates samples on a grid, and fits any others by regression. Each output is fitted by
/// itself, and has its own accuracy.
template <Real T>
Field<T> fit_data(const Samples<T>& samples, const DataFitOptions<T>& options = {});

}  // namespace hypercheb
