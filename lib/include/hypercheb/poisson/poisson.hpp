// Poisson problems as the command line solves them: by either method, to a Field that is judged.
#pragma once

#include <optional>

#include "hypercheb/approximation/rule.hpp"
#include "hypercheb/field/field.hpp"
#include "hypercheb/poisson/problem.hpp"

namespace hypercheb {

template <Real T>
struct SolveOptions {
  /// The error to reach, relative to the largest |u| seen; by default default_tolerance<T>. With a
  /// set it is only a check, and there is none by default.
  std::optional<double> tolerance = {};
  std::optional<Index> max_samples = {};  ///< In all, of data that does not split into products.
  Matrix<T> check_points = {};            ///< Points (count × dim) that the estimate covers too.

  /// The solution, if it is known. The accuracy then has the true error.
  std::optional<Function<T>> exact = {};

  /// The basis of the hybrid method. Without one, the separated solver is used.
  std::optional<SetDefinition> set = {};
  /// The rule on that set. The default is Gauss points for a tensor shape, and else Leja points.
  std::optional<RuleOptions> rule = {};

  Parameters parameters = {};  ///< What the result records of the problem.

  /// Solve the same discrete problem in the next higher precision, to measure the rounding error. A
  /// callable is sampled again, in its own precision. In quad this is an InputError.
  bool check_rounding = false;

  std::vector<Face> fluxes = {};  ///< The faces whose flux() gets an estimate.
};

/// Solves a problem. A solution of the hybrid method has its Conditioning<T> as its details.
template <Real T>
Field<T> poisson(const Problem<T>& problem, const SolveOptions<T>& options = {});

}  // namespace hypercheb
