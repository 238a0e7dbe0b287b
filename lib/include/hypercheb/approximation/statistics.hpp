#pragma once

#include <string>
#include <vector>

#include "hypercheb/approximation/expansion.hpp"
#include "hypercheb/core/binding.hpp"

namespace hypercheb {

/// The statistics of f(X), with X uniform on the box. The Sobol indices of a constant are 0.
template <Real T>
struct Statistics {
  T mean;
  T variance;
  Vector<T> sobol_first;  ///< For each axis, the part of the variance due to it alone.
  Vector<T> sobol_total;  ///< The part due to it and to all its interactions.

  T standard_deviation = 0;  ///< It is in range even where the variance is not.

  /// How far the variance, and any index, may be from those of the true function. For a Field with
  /// no estimate they are infinite.
  T variance_error = 0;
  T sobol_error = 0;
  std::vector<std::string> warnings = {};
};

/// The statistics of the polynomial itself, which have no error but rounding.
template <Real T>
Statistics<T> statistics(const Expansion<T>& f);

template <Real T>
struct detail::Binding<Statistics<T>> {
  using Of = Statistics<T>;
  static constexpr std::tuple members{&Of::mean, &Of::variance, &Of::sobol_first, &Of::sobol_total};
};

}  // namespace hypercheb
