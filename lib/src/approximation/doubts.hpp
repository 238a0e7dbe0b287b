// The words for why a fit failed, and for what an error estimate leaves open.
#pragma once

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

template <Real T>
std::string missed_tolerance(const T& error, const T& magnitude, std::string_view cause);

/// `misfits` are at the witnesses, and `sampled_error` is the largest at the other points.
template <Real T>
std::string failure_cause(const AdaptiveFit<T>& fit, const formula::Witnesses<T>& witnesses,
                          const Vector<T>& misfits, const T& sampled_error);

/// About what the samples of f may have missed. `is_flat` says that they were all equal.
template <Real T>
std::vector<std::string> sampling_doubts(const Function<T>& f,
                                         const formula::Witnesses<T>& witnesses, const T& magnitude,
                                         bool is_flat);

/// Why a sparse search stopped, and what to try.
std::string stop_cause(Stop stop, Index samples);

}  // namespace hypercheb
