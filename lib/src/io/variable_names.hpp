// The names of a function's variables and of its value, which a fit takes from its table.
#pragma once

#include <string>
#include <vector>

namespace hypercheb {

class Artifact;

struct VariableNames {
  std::vector<std::string> inputs;  ///< One for each axis, all different; or none.
  std::string output;               ///< Perhaps empty.

  /// The name of an axis, or else x1, x2, ….
  std::string input(std::size_t axis) const {
    return inputs.empty() ? 'x' + std::to_string(axis + 1) : inputs[axis];
  }
};

void put_names(Artifact& artifact, const VariableNames& names);

/// Empty if the artifact, a function of `dim` variables, has none.
VariableNames stored_names(const Artifact& artifact, int dim);

}  // namespace hypercheb
