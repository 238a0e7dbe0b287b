#pragma once

#include <map>
#include <string>
#include <vector>

namespace hypercheb {

/// The settings that made a result, by name and as text.
using Parameters = std::map<std::string, std::string>;

/// Where a result came from. It is saved with the result.
struct Provenance {
  /// A file that the result was made from, directly or not.
  struct Input {
    std::string kind, hash;
    bool operator==(const Input&) const = default;
  };

  Parameters parameters = {};
  std::vector<Input> inputs = {};
};

}  // namespace hypercheb
