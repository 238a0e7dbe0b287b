#pragma once

#include <functional>
#include <string>
#include <vector>

#include "artifact/artifact.hpp"
#include "hypercheb/core/box.hpp"
#include "io/variable_names.hpp"

namespace hypercheb::pipeline {

/// What `eval` and `plot` need of a stored result, whatever its kind. Points are count × dim.
template <Real T>
struct Field {
  struct Component {
    std::string key;    ///< In JSON: "values", or "means" and "variances".
    std::string label;  ///< On a plot: "value".
    std::function<Vector<T>(const Matrix<T>&)> values;
  };

  Box<T> box;
  std::vector<Component> components;
  std::function<Matrix<T>(const Matrix<T>&)> gradients;  ///< Of the first component; may be empty.

  /// What a user must know before trusting the values at these points.
  std::function<std::vector<std::string>(const Matrix<T>&)> warnings;

  VariableNames names = {};
  T error_estimate = 0;  ///< Absolute, for the first component; 0 if there is none.
};

/// 0 if the artifact has none.
template <Real T>
T stored_estimate(const Artifact& artifact) {
  return artifact.has("error_estimate") ? artifact.scalar<T>("error_estimate") : T(0);
}

/// A FileError if the artifact is not a function on a box.
template <Real T>
Field<T> load_field(const Artifact& artifact);

}  // namespace hypercheb::pipeline
