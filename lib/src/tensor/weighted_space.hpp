// Integrals of piecewise polynomials under a measure, which is cut off at the ends of their space.
#pragma once

#include "axis/space.hpp"
#include "polynomial/measure.hpp"

namespace hypercheb::tensor {

/// As Space::means().
template <Real T>
Vector<T> means(const axis::Space<T>& space, const Matrix<T>& series, const Measure<T>& measure);

/// As Space::orthonormal(): a column has the mean, and then numbers whose squares sum to the
/// variance.
template <Real T>
Matrix<T> orthonormal(const axis::Space<T>& space, const Matrix<T>& series,
                      const Measure<T>& measure);

}  // namespace hypercheb::tensor
