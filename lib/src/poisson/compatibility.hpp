#pragma once

#include <fmt/format.h>

#include "hypercheb/core/box.hpp"
#include "hypercheb/core/error.hpp"

namespace hypercheb {

/// Pure Neumann data needs ∫ f + ∮ g = 0. `defect` is that sum divided by the volume.
template <Real T>
void require_compatible(const T& defect, const T& uncertainty, const Box<T>& box) {
  if (abs(defect) <= uncertainty) return;
  throw InputError(fmt::format(
      "with Neumann data on every face and no reaction there is no solution unless the source "
      "and the outward flux integrate to zero, but the defect is {:.6g}; correct the data, or "
      "fix u on a face",
      static_cast<double>(box.times_volume(defect))));
}

}  // namespace hypercheb
