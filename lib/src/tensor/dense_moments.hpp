// Integrals of a dense train under a product of measures. Every sweep carries a power of 2 apart,
// so that a product of a thousand cores neither overflows nor underflows on its way.
#pragma once

#include "polynomial/measure.hpp"
#include "sampling/random.hpp"
#include "tensor/dense_train.hpp"
#include "tensor/variance.hpp"

namespace hypercheb::tensor {

template <Real T>
T mean(const DenseTrain<T>& train, const Measures<T>& measures);

/// The mean of ∂f/∂x_axis over the plane where that coordinate is x.
template <Real T>
T mean_slope(const DenseTrain<T>& train, int axis, const T& x);

template <Real T>
T standard_deviation(const DenseTrain<T>& train, const Measures<T>& measures);

/// Each part is a sum of squares, so a large mean costs no digits.
template <Real T>
VarianceParts<T> variance_parts(const DenseTrain<T>& train, const Measures<T>& measures);

/// The second-order Sobol indices, above the diagonal.
template <Real T>
Matrix<T> pair_indices(const DenseTrain<T>& train, const Measures<T>& measures);

/// The root mean square of the train on the lower and the upper face of each axis (dim × 2).
template <Real T>
Matrix<T> norms_on_faces(const DenseTrain<T>& train, const Measures<T>& measures);

enum class Density {
  marginals,  ///< Each coordinate follows |the mean over the later ones|; for f ≥ 0 that is f.
  square,     ///< f².
};

/// Random points (count × dim), drawn an axis at a time from a histogram of the density (Dolgov et
/// al. 2020; Cui and Dolgov 2022).
template <Real T>
Matrix<T> draw(const DenseTrain<T>& train, const Measures<T>& measures, Density density,
               Index count, Random& random);

}  // namespace hypercheb::tensor
