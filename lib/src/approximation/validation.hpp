#pragma once

#include <string>
#include <vector>

#include "formula/witnesses.hpp"
#include "hypercheb/approximation/expansion.hpp"
#include "hypercheb/core/function.hpp"

namespace hypercheb {

/// Points first..first + count − 1 of a fixed sequence in [−1, 1]^dim that no rule uses. A quarter
/// of them follow the Chebyshev density, to look nearer the boundary, and the rest are uniform.
template <Real T>
Matrix<T> validation_points(int dim, Index first, Index count);

/// As many samples as take a formula a few seconds, up to `most` in float and double.
template <Real T>
Index usual_budget(int dim, Index most) {
  const Index affordable = std::min<Index>(most, 60'000'000 / std::max(dim, 1));
  return std::max<Index>(affordable / (std::is_floating_point_v<T> ? 1 : 8), 20'000);
}

template <Real T>
struct FitErrors {
  T sampled;          ///< The largest at the validation points.
  Vector<T> misfits;  ///< At the witnesses.
  T greatest;         ///< Of both.

  /// As the statistics feel it: three times the root mean square, or what the witnesses add to
  /// that.
  T statistical;
};

/// `values` are those of the function at `points`, which are spread over the box.
template <Real T>
FitErrors<T> measure_errors(const Expansion<T>& expansion, const Matrix<T>& points,
                            const Vector<T>& values, const formula::Witnesses<T>& witnesses);

template <Real T>
struct Validation {
  T error;          ///< max |f − expansion|
  T typical_error;  ///< As the statistics feel it.
  T magnitude;      ///< max |f|
  Index samples;
  std::vector<std::string> doubts;
  Matrix<T> features;
};

/// At validation points, at the witnesses of a formula, and at `more` points of the box.
template <Real T>
Validation<T> measure_fit(const Expansion<T>& expansion, const Function<T>& f,
                          const Matrix<T>& more = {});

}  // namespace hypercheb
