#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "formula/witnesses.hpp"
#include "hypercheb/approximation/expansion.hpp"
#include "hypercheb/core/function.hpp"
#include "hypercheb/field/accuracy.hpp"

namespace hypercheb {

/// Points first..first + count − 1 of a fixed sequence in [−1, 1]^dim that no rule uses. A quarter
/// of them follow the Chebyshev density, to look nearer the boundary, and the rest are uniform.
template <Real T>
Matrix<T> validation_points(int dim, Index first, Index count);

/// How many points check a costly function's fit, which has so many nodes and that highest degree:
/// a small share, but enough to come near a kink, whose error lives in a width of 1/degree.
inline Index costly_checks(Index nodes, int degree = 0) {
  return 16 + std::max<Index>(nodes / 10, degree / 2);
}

/// Few points see less of the largest error, so what they see is multiplied by this: 7 for 16
/// checks, and 2 for 576. The error of a kink falls as one over the distance from it, so checks
/// that are fewer than the degree see only that part of it.
inline double few_checks_allowance(Index checks, int degree = 0) {
  const auto count = static_cast<double>(std::max<Index>(checks, 1));
  return std::max(1 + 24 / std::sqrt(count), 4 * degree / count);
}

/// Points first..first + count − 1 of one sequence in [−1, 1]^dim, however it is cut into batches,
/// so that another fit of a costly function finds them known. To cover the box, a third of them are
/// tilted towards its centre and its corners.
template <Real T>
Matrix<T> costly_check_points(int dim, Index first, Index count, Cover cover);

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
                          const Matrix<T>& more = {}, bool is_costly = false);

}  // namespace hypercheb
