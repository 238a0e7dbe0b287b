// The words for why a fit failed, and for what an error estimate leaves open.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "formula/witnesses.hpp"
#include "hypercheb/approximation/adaptive.hpp"

namespace hypercheb {

/// Interpolation can magnify the rounding errors of a formula this many times.
inline constexpr int noise_allowance = 30;

inline constexpr const char* unfinished_search =
    "a formula is too large or too intricate to be searched in full for narrow features, so one "
    "may have fallen between the samples";

/// `misfits` are at the witnesses, and `sampled_error` is the largest at the other points.
template <Real T>
std::string failure_cause(const AdaptiveFit<T>& fit, const formula::Witnesses<T>& witnesses,
                          const Vector<T>& misfits, const T& sampled_error);

/// About what the samples of f may have missed. `is_flat` says that they were all equal.
template <Real T>
std::vector<std::string> sampling_doubts(const Function<T>& f,
                                         const formula::Witnesses<T>& witnesses, const T& magnitude,
                                         bool is_flat);

template <Real T>
struct Spread {
  T mean;
  T deviation;  ///< The standard deviation, or a lower bound.
};

/// About the statistics of a fit. `estimate` is its largest error, and `error` that which they
/// feel.
template <Real T>
std::vector<std::string> statistics_doubts(const Spread<T>& spread, const T& estimate,
                                           const T& error);

template <Real T>
using Evaluator = std::function<Vector<T>(const Matrix<T>&)>;

/// A warning if some of the `values` of f at `points` are below its error estimate. A plain zero of
/// f, around which it rises well above that, is left out.
template <Real T>
std::vector<std::string> value_doubts(const Evaluator<T>& f, const Box<T>& box,
                                      const Matrix<T>& points, const Vector<T>& values,
                                      const T& error);

}  // namespace hypercheb
