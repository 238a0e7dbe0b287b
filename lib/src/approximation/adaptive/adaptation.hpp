// Adaptive interpolation as the solvers use it, for their data.
#pragma once

#include "formula/witnesses.hpp"
#include "hypercheb/approximation/adaptive.hpp"

namespace hypercheb {

enum class Aim {
  values,      ///< Meet the tolerance. The doubts are left to the caller.
  statistics,  ///< And make the error small beside the standard deviation, or say that it is not.
};

/// fit_adaptive(), with the witnesses given.
template <Real T>
AdaptiveFit<T> adapt(const Function<T>& f, const Box<T>& box, const AdaptiveOptions<T>& options,
                     const formula::Witnesses<T>& witnesses, Aim aim);

}  // namespace hypercheb
