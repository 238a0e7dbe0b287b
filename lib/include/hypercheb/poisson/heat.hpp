// The heat equation u_t + L u = source, with the operator and the conditions of a Problem.
#pragma once

#include <optional>
#include <vector>

#include "hypercheb/poisson/poisson.hpp"

namespace hypercheb {

template <Real T>
struct Transient {
  Datum<T> initial;      ///< u at t = 0.
  std::vector<T> times;  ///< At which u is wanted: positive, and all different.

  /// The solution, if it is known, which may depend on the time.
  std::optional<Datum<T>> exact = {};
};

/// Solves the heat equation, with an output for each time, named as in "t=0.5". The source and the
/// data of the faces may depend on the time: see FormulaScope and Datum::in_time. Each a_i and b_i
/// must depend on x_i alone. The largest |u| that a tolerance refers to takes in the earlier data.
template <Real T>
Field<T> heat(const Problem<T>& problem, const std::type_identity_t<Transient<T>>& transient,
              const SolveOptions<T>& options = {});

}  // namespace hypercheb
