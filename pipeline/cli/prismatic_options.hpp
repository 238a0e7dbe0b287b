// The choice of a prismatic space, as the flags of `hydrogen` and as the keys of a study.
#pragma once

#include <vector>

#include "cli/command.hpp"
#include "hypercheb/graded/hydrogen.hpp"

namespace hypercheb::pipeline {

std::vector<Option> prismatic_options();

/// `count` is the number of eigenvalues unless the settings give one.
graded::HydrogenOptions read_hydrogen_options(const Settings& settings, Index count);

}  // namespace hypercheb::pipeline
