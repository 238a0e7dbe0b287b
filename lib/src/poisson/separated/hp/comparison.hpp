// The accuracy of a solution on graded meshes, from its change since the level before. That is the
// error of the coarser one, and the finer is kept.
#pragma once

#include "poisson/separated/hp/margins.hpp"
#include "poisson/separated/hp/terms.hpp"
#include "tensor/train_evaluation.hpp"

namespace hypercheb::separated {

/// What is compared.
template <Real T>
struct Readings {
  tensor::Slopes<T> slopes;
  T mean;
  Vector<T> fluxes, flux_noise;
};

template <Real T>
Readings<T> readings_of(const Task<T>& task, const tensor::TrainSum<T>& sum,
                        const Matrix<T>& points);

/// `points` are test_points(), and `rounding` is the relative error that both share.
template <Real T>
Accuracy<T> compared(const Task<T>& task, const Layout<T>& layout, const Matrix<T>& points,
                     const Readings<T>& coarse, const Readings<T>& fine, const Margins<T>& margins,
                     const T& rounding);

}  // namespace hypercheb::separated
