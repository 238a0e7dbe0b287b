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
  Vector<T> values;
  Box<T> box;
  VariableNames names = {};
};

template <Real T>
struct DataFitOptions {
  std::optional<double> tolerance = {};  ///< A check, relative to the largest |value|.

  /// The basis. Without one it is chosen as fit_samples() does, among the sets of `shape`.
  std::optional<SetDefinition> set = {};
  Shape shape = Shape::total;
  Basis basis = Basis::chebyshev;  ///< That of the result's coefficients.

  /// Fit again on the same basis in the next higher precision, to measure the rounding error.
  bool check_rounding = false;
  Matrix<T> check_points = {};  ///< Points (count × dim) where that is measured too.
};

/// Interpolates samples on a grid, and fits any others by least squares.
template <Real T>
Field<T> fit_data(const Samples<T>& samples, const DataFitOptions<T>& options = {});

}  // namespace hypercheb
