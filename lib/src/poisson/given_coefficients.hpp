#pragma once

#include "hypercheb/field/field.hpp"
#include "hypercheb/poisson/problem.hpp"

namespace hypercheb {

/// What is known of the coefficients that were given as fields. Their effect on the solution has no
/// simple bound, so the estimates leave it out, and a warning says so.
struct CoefficientDoubts {
  std::vector<std::string> warnings = {};
  double relative_error = 0;  ///< The largest, each relative to that coefficient's size.
};

/// An error below `relative_estimate`, which is that of the result, gets no warning.
template <Real T>
CoefficientDoubts coefficient_doubts(const Problem<T>& problem, const T& relative_estimate);

/// The solution with those warnings. It misses its tolerance if a coefficient does.
template <Real T>
Field<T> with_coefficient_doubts(const Field<T>& u, const Problem<T>& problem);

}  // namespace hypercheb
