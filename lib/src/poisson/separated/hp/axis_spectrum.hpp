// The low modes of one group of axes, to a tolerance.
#pragma once

#include "poisson/separated/hp/layout.hpp"

namespace hypercheb::separated {

template <Real T>
struct AxisSpectrum {
  Vector<T> eigenvalues, eigenvalue_errors;

  axis::Space<T> space;
  Matrix<T> series;  ///< A row for each mode. Its mean square is 1, and it starts upwards.
  Vector<T> magnitudes, mode_errors, slope_errors;  ///< The largest of each.

  /// For each mode, the coordinate at which it is largest.
  Vector<T> peaks;
};

template <Real T>
AxisSpectrum<T> axis_spectrum(const Layout<T>& layout, const Group<T>& group, Index count,
                              double tolerance);

}  // namespace hypercheb::separated
