// The options of `hydrogen`, which are keys of a study too.
#pragma once

#include "base/settings.hpp"
#include "hypercheb/graded/hydrogen.hpp"

namespace hypercheb {

/// `count` is the number of eigenvalues unless the settings give one.
graded::HydrogenOptions read_hydrogen_options(const Settings& settings, Index count);

/// By default, those of the first two levels.
graded::HydrogenSpectrum find_hydrogen_levels(const Settings& settings);

}  // namespace hypercheb
