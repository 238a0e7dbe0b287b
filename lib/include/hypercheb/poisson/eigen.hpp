// The eigenproblem L u = λ u, with the operator and the conditions of a Problem.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "hypercheb/field/field.hpp"
#include "hypercheb/poisson/problem.hpp"

namespace hypercheb {

struct EigenOptions {
  /// Relative to the largest |λ| found, and for a mode to its largest value; by default
  /// default_tolerance<T>.
  std::optional<double> tolerance = {};
  Parameters parameters = {};  ///< What the result records of the problem.
};

template <Real T>
struct Eigenvalues {
  Vector<T> values;           ///< Ascending, each as often as its multiplicity.
  Vector<T> error_estimates;  ///< Absolute, for each.
  bool converged;
  std::vector<std::string> warnings;
};

template <Real T>
struct Eigenpairs {
  Eigenvalues<T> eigenvalues;

  /// An output for each eigenvalue, named "mode1", "mode2", …, with the eigenvalues as its details.
  /// Each has the mean square 1, and its own accuracy.
  Field<T> modes;

  const Field<T>& field() const { return modes; }
};

/// Finds the lowest `count` eigenvalues. The source and the data of the faces must be 0, and each
/// a_i and b_i depend on x_i alone. Drift on a periodic axis, which makes them complex, is an
/// InputError.
template <Real T>
Eigenpairs<T> eigen(const Problem<T>& problem, int count, const EigenOptions& options = {});

}  // namespace hypercheb
