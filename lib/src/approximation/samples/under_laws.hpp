#pragma once

#include "field/chaos_form.hpp"
#include "hypercheb/approximation/samples.hpp"

namespace hypercheb {

template <Real T>
struct ChaosSampleFit {
  std::shared_ptr<const ChaosForm<T>> form;

  /// The same polynomial on the box that the samples span. Its estimate and its doubts are those
  /// for the likely points of the measures.
  SampleFit<T> judged;
};

/// As fit_samples(), in the orthonormal polynomials of the measures. The grid is that of their
/// weighted Leja nodes.
template <Real T>
ChaosSampleFit<T> fit_samples_under(const Measures<T>& measures, const Matrix<T>& points,
                                    const Vector<T>& values, const SampleOptions& options);

}  // namespace hypercheb
