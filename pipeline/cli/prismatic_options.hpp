// The choice of a prismatic space, as the flags of `hydrogen` and as the keys of a study.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "requests/hydrogen.hpp"

namespace hypercheb::pipeline {

std::vector<Option> prismatic_options();

}  // namespace hypercheb::pipeline
